// Passwords are not recorded, so a run with another one cannot read the parts that an earlier one has opened.
// Their text is carried over from the source's last text.
import { readFileSync, writeFileSync } from 'node:fs';
import type { Warning } from '../document/errors.js';
import { fingerprintOf } from '../document/fingerprint.js';
import type { Landmark, LineRange } from '../document/read-source.js';
import type { Mirror } from '../mirror/mirror.js';
import { parentOf } from '../mirror/paths.js';
import { textPathIn, type Entry } from '../mirror/record/lines.js';
import type { NewText } from './outcomes.js';

/** The text from one landmark to the next. */
interface Section {
  landmark: Landmark | undefined;
  bytes: Buffer;
}

/** `previous` is of the same bytes. Writes the temporary file anew, and gives nothing where no part would be lost. */
export function keepUnlockedParts(
  mirror: Mirror,
  previous: Entry,
  made: NewText,
  temporaryPath: string,
): NewText | undefined {
  const old = mirror.details.read(previous);
  const wasLocked = lockedIn(old.warnings);
  const oldParts = new Set(old.landmarks.map(({ part }) => part));
  const lost = new Set(
    [...lockedIn(made.warnings)].filter((part) => oldParts.has(part) && !wasLocked.has(part)),
  );
  if (lost.size === 0) return undefined;
  const isKept = ({ part }: { part?: string | null }): boolean => holderAmong(lost, part) !== undefined;

  const kept = new Map([...lost].map((part): [string | undefined, Section[]] => [part, []]));
  for (const section of sectionsOf(readFileSync(mirror.locate(textPathIn(previous))), old.landmarks))
    kept.get(holderAmong(lost, section.landmark?.part))?.push(section);
  const sections = sectionsOf(readFileSync(temporaryPath), made.landmarks).flatMap(
    (section) => kept.get(section.landmark?.part ?? undefined)?.splice(0) ?? [section],
  );
  const text = Buffer.concat(sections.map(({ bytes }) => bytes));
  writeFileSync(temporaryPath, text);

  const merged = <Item extends { part?: string | null }>(fresh: Item[] = [], earlier: Item[]): Item[] => [
    ...fresh.filter((item) => !isKept(item)),
    ...earlier.filter(isKept),
  ];
  return {
    ...made,
    fingerprint: fingerprintOf(text),
    landmarks: landmarksOf(sections),
    formatsUsed: [...new Set([...made.formatsUsed, ...(previous.innerFormats ?? [])])],
    warnings: merged(made.warnings, old.warnings),
    properties: merged(made.properties, mirror.properties.find(previous)),
    ocrLines: merged(made.ocrLines, mirror.details.readOcrLines(previous)),
    pictures: { ...made.pictures, notRead: Math.max(made.pictures.notRead, previous.picturesNotRead ?? 0) },
  };
}

function lockedIn(warnings: Warning[]): Set<string> {
  return new Set(
    warnings.flatMap(({ code, part }) => (code === 'encrypted' && part !== undefined ? [part] : [])),
  );
}

function holderAmong(holders: Set<string>, part: string | null | undefined): string | undefined {
  for (let path = part ?? ''; path !== ''; path = parentOf(path)) if (holders.has(path)) return path;
  return undefined;
}

function sectionsOf(text: Buffer, landmarks: Landmark[]): Section[] {
  return [undefined, ...landmarks].map((landmark, index) => ({
    landmark,
    bytes: text.subarray(landmark?.offset ?? 0, landmarks[index]?.offset),
  }));
}

function landmarksOf(sections: Section[]): Landmark[] {
  const landmarks: Landmark[] = [];
  let [line, offset] = [1, 0];
  for (const { landmark, bytes } of sections) {
    if (landmark) {
      const shift = line - landmark.line;
      const moved = (ranges?: LineRange[]): LineRange[] | undefined =>
        ranges?.map(([first, last]) => [first + shift, last + shift]);
      const { runningLines, ocrLines } = landmark;
      landmarks.push({
        ...landmark,
        line,
        offset,
        runningLines: moved(runningLines),
        ocrLines: moved(ocrLines),
      });
    }
    for (let at = bytes.indexOf('\n'); at >= 0; at = bytes.indexOf('\n', at + 1)) line += 1;
    offset += bytes.length;
  }
  return landmarks;
}
