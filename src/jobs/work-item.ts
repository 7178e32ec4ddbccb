import { ConversionError } from '../document/errors.js';
import { formats, type FormatGroup } from '../document/formats.js';
import { groupsIn, type RememberedOptions } from '../document/options.js';
import type { Entry } from '../mirror/record/lines.js';
import { namedGroupOf } from '../mirror/sources/names.js';
import type { SourceFile } from '../mirror/sources/walk.js';
import type { JobRequest } from './job.js';

/** One file to convert. It is stored in queued batches, so its shape is part of the queue's format. */
export interface WorkItem {
  source: SourceFile;
  textPath: string;
  options: RememberedOptions;
  previous?: Entry;
  /** Another source that has the right to `textPath`. */
  rival?: string;
  /** It is read with its pictures. */
  isSecondPass?: true;
  /** So have its twins, and only reading it brings them back. */
  hasLostProperties?: true;
}

export function groupsOf({ options }: WorkItem): FormatGroup[] {
  // A batch that release 0.1.0 queued names none.
  return groupsIn(options.formats ?? 'documents');
}

/** Its name does not make it a source, so it is no failure if its bytes do not either. */
export function isChosenByBytes(item: WorkItem): boolean {
  const group = namedGroupOf(item.source.path);
  return group === undefined || !groupsOf(item).includes(group);
}

/** `entry` is of the same bytes. */
export function isLeftOutByBytes(item: WorkItem, { format }: Entry): boolean {
  if (item.options.formats === 'all' || !format) return false;
  const { group } = formats[format];
  return group !== undefined && isChosenByBytes(item) && !groupsOf(item).includes(group);
}

/** Whether this run may read what the last could not, though the source and the recipe are the same. */
export function mayReadMore(
  { id, kind, options }: JobRequest,
  { job, failure, warnings = [] }: Entry,
): boolean {
  // A part that ran out gets another try whenever a whole source would.
  if (kind !== 'watch' && job !== id && warnings.some(ranOut)) return true;
  // Passwords are not recorded, so any that is given may be a new one.
  return (
    Boolean(options.passwords?.length) && [failure, ...warnings].some((each) => each?.code === 'encrypted')
  );
}

export function ranOut({ code }: { code: string }): boolean {
  return code === 'timeout' || code === 'out_of_memory';
}

export function nameClash({ textPath, rival }: WorkItem): ConversionError {
  const remedy = 'Rename one of them, or use --naming append.';
  return new ConversionError(
    'output_exists',
    `Its text belongs in ${textPath}, and so does that of ${rival}. ${remedy}`,
  );
}
