// The text of one shape, which is a run of records that starts with a TextHeaderAtom (§2.9.41).
import type { Block, Inline } from '../../document/model.js';
import type { ArtRecord } from '../office/drawings/office-art.js';
import { BulletedText } from '../office/slides/bullets.js';
import { slideFields } from '../office/slides/deck.js';
import { appendLines, textInFonts } from '../office/slides/runs.js';
import type { SymbolFont } from '../office/symbols.js';
import { childrenOf, find, numberAt, recordType } from './records.js';
import { readAutoNumbers, readRuns, type CharacterRun } from './text-styles.js';
import { Inlines } from '../office/paragraphs/inlines.js';

/** What the text of a shape refers to. */
export interface TextSetting {
  fonts: (SymbolFont | undefined)[];
  linkTargets: Map<number, string | undefined>;
  /** By the type of text, and then by level. */
  masterBullets: Map<number, (boolean | undefined)[]>;
}

/** TextTypeEnum (§2.13.33). */
const textType = { title: 0, body: 1, centerBody: 5, centerTitle: 6, halfBody: 7, quarterBody: 8 };
const kindsOfBody = [textType.centerBody, textType.halfBody, textType.quarterBody];

/** Each stands for one character of the text. A date that follows the clock gives nothing. */
const fieldsByType = new Map<number, Inline | undefined>([
  [recordType.slideNumberMetaCharAtom, slideFields.number],
  [recordType.headerMetaCharAtom, slideFields.header],
  [recordType.footerMetaCharAtom, slideFields.footer],
  [recordType.genericDateMetaCharAtom, slideFields.date],
  [recordType.dateTimeMetaCharAtom, undefined],
  [recordType.rtfDateTimeMetaCharAtom, undefined],
]);

export function isTitle(records: ArtRecord[]): boolean {
  const header = find(records, recordType.textHeaderAtom);
  return header !== undefined && [textType.title, textType.centerTitle].includes(numberAt(header, 0));
}

export function readText(records: ArtRecord[], setting: TextSetting): Block[] {
  const text =
    find(records, recordType.textCharsAtom)?.body.toString('utf16le') ??
    find(records, recordType.textBytesAtom)?.body.toString('latin1');
  if (!text) return [];
  const { paragraphs, characters } = readRuns(find(records, recordType.styleTextPropAtom), text.length);
  const autoNumbers = readAutoNumbers(find(records, recordType.styleTextProp9Atom));
  const type = numberAt(find(records, recordType.textHeaderAtom), 0);
  const inherited = [type, ...(kindsOfBody.includes(type) ? [textType.body] : [])].map(
    (each) => setting.masterBullets.get(each) ?? [],
  );

  const paragraphAt = runFinder(paragraphs);
  const characterAt = runFinder(characters);
  const readInlines = inlineReader(text, records, characters, setting);
  const bulleted = new BulletedText();
  let start = 0;
  for (const { length } of text.split('\r')) {
    const { levelIndex = 0, hasBullet } = paragraphAt(start) ?? {};
    const isMarked = hasBullet ?? inherited[0]?.[levelIndex] ?? inherited[1]?.[levelIndex];
    const { pp9rt = 0, style9Index = 0 } = characterAt(start) ?? {};
    const marker = autoNumbers[style9Index < autoNumbers.length ? style9Index : pp9rt] ?? 'bullet';
    bulleted.add(readInlines(start, start + length), levelIndex, isMarked ? marker : 'none');
    start += length + 1;
  }
  return bulleted.blocks;
}

/** Gives the first run that ends after a place. The places must be asked for in order. */
function runFinder<Run extends { end: number }>(runs: Run[]): (place: number) => Run | undefined {
  let index = 0;
  return (place) => {
    while (index < runs.length && runs[index]!.end <= place) index++;
    return runs[index];
  };
}

/** Something that holds for a stretch of the text. */
interface Span {
  start: number;
  end: number;
  field?: Inline;
  linkTarget?: string;
  isField: boolean;
}

function spansOf(records: ArtRecord[], { linkTargets }: TextSetting): Span[] {
  const spans: Span[] = [];
  let linkTarget: string | undefined;
  for (const record of records) {
    const start = numberAt(record, 0);
    if (fieldsByType.has(record.type)) {
      spans.push({ start, end: start + 1, isField: true, field: fieldsByType.get(record.type) });
    } else if (record.type === recordType.interactiveInfo) {
      linkTarget = linkTargets.get(numberAt(find(childrenOf(record), recordType.interactiveInfoAtom), 4));
    } else if (record.type === recordType.textInteractiveInfoAtom && linkTarget) {
      spans.push({ start, end: numberAt(record, 4), isField: false, linkTarget });
    }
  }
  return spans.sort((a, b) => a.end - b.end);
}

function inlineReader(
  text: string,
  records: ArtRecord[],
  characters: CharacterRun[],
  setting: TextSetting,
): (start: number, end: number) => Inline[] {
  const characterAt = runFinder(characters);
  const spanAt = runFinder(spansOf(records, setting));
  return (start, end) => {
    const content = new Inlines();
    for (let place = start; place < end;) {
      const run = characterAt(place);
      const nextSpan = spanAt(place);
      const span = nextSpan && nextSpan.start <= place ? nextSpan : undefined;
      const stop = Math.min(end, run?.end ?? end, span?.end ?? nextSpan?.start ?? end);
      if (span?.field) content.add(span.field);
      if (!span?.isField) {
        const [font, fontOfSymbols] = [run?.fontRef, run?.symbolFontRef].map(
          (ref) => setting.fonts[ref ?? -1],
        );
        appendLines(
          content,
          textInFonts(text.slice(place, stop), font, fontOfSymbols),
          span?.linkTarget,
          run?.isRaised,
        );
      }
      place = stop;
    }
    return content.take();
  };
}
