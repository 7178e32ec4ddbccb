// Decides by its bytes whether a file is a source, where its name leaves that open.
import { leftOutGroup } from '../document/errors.js';
import { formats, type FormatGroup } from '../document/formats.js';
import type { Input } from '../extractors/containers/input.js';
import { rawPhotograph } from '../extractors/loop/foreign-kinds.js';
import { foreignKindOf, refusalOf } from '../extractors/loop/foreign.js';
import { detect } from '../extractors/loop/registry.js';

/** Throws `unsupported_format` unless the file has a format of one of these groups. */
export function requireGroup(input: Input, name: string, groups: FormatGroup[]): void {
  const format = detect(input, { name })?.format;
  if (!format) throw refusalOf(foreignKindOf(input, name));
  // A format without a group wraps other files, as an archive does.
  const group = formats[format].group ?? 'archives';
  if (group === 'pictures' && rawPhotograph.name?.test(name)) throw refusalOf(rawPhotograph);
  if (!groups.includes(group)) throw leftOutGroup(group);
}
