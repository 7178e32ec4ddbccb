// Sections (§2.8.26), and the headers and footers that belong to them (§2.3.3).
import type { Range, WordFile } from '../file/fib.js';
import { Plc } from '../file/plc.js';
import { forEachSprm, grpprlAt, sprm } from '../formatting/sprms.js';

const sedBytes = 12;
const noSepx = 0xffffffff;

/** Of a section's stories: even and odd header, even and odd footer, first page's header and footer. */
const storiesPerSection = 6;
const headerKinds = [0, 1, 4];
const footerKinds = [2, 3, 5];
/** The lines that set footnotes and endnotes apart come before those of the sections. */
const separatorStories = 6;

/** The positions of the marks that end sections. Any other form feed is a page break. */
export function readSectionMarks(file: WordFile): Set<number> {
  const plc = new Plc(file.part('PlcfSed'), sedBytes);
  return new Set(Array.from({ length: plc.count }, (_, index) => plc.position(index + 1) - 1));
}

export function readHeaderRanges(file: WordFile): { headers: Range[]; footers: Range[] } {
  const ranges = new Plc(file.part('PlcfHdd'), 0).divide(file.stories.headers);
  const { start, end } = file.stories.headers;
  if (ranges.length === 0 && end - start > 2) throw new RangeError('The headers are not listed');
  const slots = file.fib.isWord6 && ranges.length > 0 ? slotsOfWord6(file, ranges) : ranges;
  const rangesOf = (kinds: number[]): Range[] => {
    const found: Range[] = [];
    for (let first = separatorStories; first < slots.length; first += storiesPerSection) {
      for (const kind of kinds) {
        const range = slots[first + kind];
        if (range && range.end > range.start) found.push(range);
      }
    }
    return found;
  };
  return { headers: rangesOf(headerKinds), footers: rangesOf(footerKinds) };
}

/** Word 6 stores only the stories that exist, and names them by a bit each, in the DOP and the sections. */
function slotsOfWord6(file: WordFile, ranges: Range[]): (Range | undefined)[] {
  const { main } = file.streams;
  const masks = [file.part('Dop').readUInt8(1)];
  const sections = new Plc(file.part('PlcfSed'), sedBytes);
  for (let index = 0; index < sections.count; index++) {
    const fcSepx = sections.record(index).readUInt32LE(2);
    if (fcSepx === noSepx) continue;
    forEachSprm(grpprlAt(main, fcSepx + 2, main.readUInt16LE(fcSepx)), file.fib, (code, start) => {
      if (code === sprm.SGprfIhdt) masks.push(main[start]!);
    });
  }

  let next = 0;
  const slots = masks.flatMap((mask) =>
    Array.from({ length: storiesPerSection }, (_, kind) => (mask & (1 << kind) ? ranges[next++] : undefined)),
  );
  // A fast save may have left a section's bits elsewhere. Its stories are kept all the same.
  return slots.concat(ranges.slice(next));
}
