// Copies of the documents and parts in which each person was found.
import { constants } from 'node:fs';
import { copyFile, mkdir, readdir, rm, writeFile } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { ConversionError, systemCodeOf } from '../../document/errors.js';
import { writeFailure } from '../../document/file-errors.js';
import type { NameHit } from '../hits.js';
import { grades, type Grade } from '../matching/verdicts.js';
import type { PackedAnswer } from '../report.js';
import { copyAll, keyOf, type Copy, type Originals, type Wanted } from './copies.js';
import { tablePieces } from './csv.js';

export interface Collection {
  /** `name` is such as `Ada Quill/001.pdf`, and `from` lies in the staging folder. */
  files: { name: string; from: string }[];
  /** A sentence for each document that could not be copied. */
  failures: string[];
}

/** A document or part with hits of one person. */
interface Item extends Wanted {
  pages: Set<number>;
  match: Grade;
}

const indexColumns = ['path', 'part', 'pages', 'sha256', 'file', 'match', 'note'];
const maxFolderNameLength = 60;

export async function requireEmptyFolder(folder: string): Promise<void> {
  const names = await readdir(folder).catch((error: unknown) => {
    if (systemCodeOf(error) === 'ENOENT') return [];
    throw writeFailure(folder, error);
  });
  if (names.length > 0)
    throw new ConversionError('output_exists', `${folder} has files in it. Name a new or an empty folder.`);
}

/** Gives the failures. */
export async function collectInto(
  folder: string,
  answer: PackedAnswer,
  originals: Originals,
): Promise<string[]> {
  await requireEmptyFolder(folder);
  const staging = join(folder, '.staging');
  try {
    const { files, failures } = await copyDocuments(staging, answer, originals);
    for (const { name, from } of files) {
      await mkdir(dirname(join(folder, name)), { recursive: true });
      await copyFile(from, join(folder, name), constants.COPYFILE_EXCL | constants.COPYFILE_FICLONE);
    }
    return failures;
  } catch (error) {
    throw systemCodeOf(error) && !originals.signal.aborted ? writeFailure(folder, error) : error;
  } finally {
    await rm(staging, { recursive: true, force: true });
  }
}

/** Each document is copied into `staging` once, however many people it names. The caller removes that folder. */
export async function copyDocuments(
  staging: string,
  { names }: PackedAnswer,
  originals: Originals,
): Promise<Collection> {
  await mkdir(staging, { recursive: true });
  const people = names
    .filter(({ count }) => count > 0)
    .map(({ name, hits }) => ({ name, items: itemsOf(hits) }));
  const copies = await copyAll(
    people.flatMap(({ items }) => items),
    staging,
    originals,
  );

  const files: Collection['files'] = [];
  const takenFolders = new Set<string>();
  for (const { name, items } of people) {
    const folder = folderNameOf(name, takenFolders);
    const fileByContent = new Map<string, string>();
    const rows = items.map((item) => {
      const copy = copies.get(keyOf(item)) as Copy;
      const row = { ...item, pages: [...item.pages].join(' ') };
      if (copy.failure !== undefined) return { ...row, note: `Not copied. ${copy.failure}` };
      if (!fileByContent.has(copy.sha256)) {
        const file = String(fileByContent.size + 1).padStart(3, '0') + copy.extension;
        fileByContent.set(copy.sha256, file);
        files.push({ name: `${folder}/${file}`, from: copy.from });
      }
      return { ...row, sha256: copy.sha256, file: fileByContent.get(copy.sha256) };
    });
    const index = join(staging, `index-${takenFolders.size}`);
    await writeFile(index, tablePieces(indexColumns, rows));
    files.push({ name: `${folder}/index.csv`, from: index });
  }
  const failures = [...copies].flatMap(([key, { failure }]) =>
    failure === undefined ? [] : `${key.replace('\0', ', part ')} was not collected. ${failure}`,
  );
  return { files, failures };
}

function itemsOf(hits: Iterable<NameHit>): Item[] {
  const items = new Map<string, Item>();
  for (const { path, part, page, match } of hits) {
    const item = items.get(keyOf({ path, part })) ?? { path, part, pages: new Set(), match };
    items.set(keyOf(item), item);
    if (page !== null) item.pages.add(page);
    if (grades.indexOf(match) < grades.indexOf(item.match)) item.match = match;
  }
  return [...items.values()];
}

/** One that Windows allows too, and that differs from the others in more than letter case. */
function folderNameOf(name: string, taken: Set<string>): string {
  const allowed = [...name.replace(/[\\/:*?"<>|\p{Cc}\p{Cf}]/gu, '_')].slice(0, maxFolderNameLength).join('');
  const stem = allowed
    .replace(/^[. ]+|[. ]+$/g, '')
    .replace(/^(?=(?:con|prn|aux|nul|com\d|lpt\d)(?:\.|$)|$)/i, '_');
  const keyOfName = (text: string): string => text.normalize().toLowerCase();
  let folder = stem;
  for (let number = 2; taken.has(keyOfName(folder)); number += 1) folder = `${stem} (${number})`;
  taken.add(keyOfName(folder));
  return folder;
}
