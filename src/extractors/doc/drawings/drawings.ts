// Ties the anchors in a story to their shapes, and the shapes to their text boxes (§2.3.6, §2.3.7).
import type { DamageLog } from '../file/damage.js';
import type { Range, WordFile } from '../file/fib.js';
import { readDrawings, textBoxNumberOf } from './office-art.js';
import type { InnerFile } from '../../extractor.js';
import { recordAt, type Shape } from '../../office/drawings/office-art.js';
import { readBlipStore } from '../../office/drawings/office-art-pictures.js';
import { Plc } from '../file/plc.js';

const layerParts = {
  main: { anchors: 'PlcSpaMom', word6Anchors: 'PlcfdoaMom', boxes: 'PlcftxbxTxt', story: 'textBoxes' },
  headers: {
    anchors: 'PlcSpaHdr',
    word6Anchors: 'PlcfdoaHdr',
    boxes: 'PlcfHdrtxbxTxt',
    story: 'headerTextBoxes',
  },
} as const;

const spaBytes = 26;
const fdoaBytes = 6;
const ftxbxsBytes = 22;

export interface AnchoredShape {
  wordArt: string;
  description: string;
  mailLink: string | undefined;
  picture: InnerFile | undefined;
  textBox: Range | undefined;
  isHidden: boolean;
}

interface TextBox extends Range {
  /** The shape that shows it first. */
  spid: number;
}

/** The drawings of the main story, or those of the headers and footers. Each is given out once. */
export class DrawingLayer {
  private readonly anchors = new Map<number, Shape[]>();
  private readonly textBoxes: (TextBox | undefined)[];
  private pictures: (InnerFile | undefined)[] = [];
  private readonly indexesBySpid: Map<number | undefined, number>;

  constructor(file: WordFile, name: 'main' | 'headers', damage: DamageLog) {
    const parts = layerParts[name];
    const story = file.stories[parts.story];
    const boxes = damage.attempt('the table of text boxes', () => readTextBoxes(file, parts.boxes, story));
    this.textBoxes = boxes ?? [{ ...story, spid: 0 }];
    this.indexesBySpid = new Map(this.textBoxes.map((box, index) => [box?.spid, index]));
    const storyStart = file.stories[name].start;
    damage.attempt('the drawings', () => {
      if (file.fib.isWord6)
        this.addWord6Anchors(new Plc(file.part(parts.word6Anchors), fdoaBytes), storyStart);
      else this.addAnchors(new Plc(file.part(parts.anchors), spaBytes), storyStart, file);
    });
  }

  takeAt(position: number): AnchoredShape[] {
    const shapes = this.anchors.get(position) ?? [];
    this.anchors.delete(position);
    return shapes.map((shape) => {
      const { spid, wordArt, description, mailLink, isHidden } = shape;
      // Linked boxes share one text, which goes to the first.
      const index = this.indexesBySpid.get(spid) ?? textBoxNumberOf(shape) - 1;
      const textBox = this.textBoxes[index];
      if (textBox) this.textBoxes[index] = undefined;
      return {
        wordArt,
        description,
        mailLink,
        picture: this.pictures[shape.pictureNumber - 1],
        textBox,
        isHidden,
      };
    });
  }

  /** The text boxes that no anchor has taken. */
  leftOver(): Range[] {
    return this.textBoxes.filter((box) => box !== undefined);
  }

  private addAnchors(plc: Plc, storyStart: number, file: WordFile): void {
    if (plc.count === 0) return;
    const content = file.part('DggInfo');
    const drawings = readDrawings(content);
    if (drawings.size > 0) this.pictures = readBlipStore(recordAt(content, 0).body, file.streams.main);
    for (let index = 0; index < plc.count; index++) {
      const spid = plc.record(index).readUInt32LE(0);
      this.anchors.set(storyStart + plc.position(index), drawings.get(spid) ?? [bareShape(spid, 0)]);
      drawings.delete(spid);
    }
  }

  /** Word 6 says only how many text boxes a drawing has. They are stored in the order of the anchors. */
  private addWord6Anchors(plc: Plc, storyStart: number): void {
    let boxNumber = 0;
    for (let index = 0; index < plc.count; index++) {
      const length = Math.min(plc.record(index).readUInt16LE(4), this.textBoxes.length - boxNumber);
      const shapes = Array.from({ length }, () => bareShape(-1, ++boxNumber));
      this.anchors.set(storyStart + plc.position(index), shapes);
    }
  }
}

function bareShape(spid: number, textBoxNumber: number): Shape {
  return {
    spid,
    textId: textBoxNumber << 16,
    pictureNumber: 0,
    records: [],
    wordArt: '',
    description: '',
    isHidden: false,
  };
}

/** FTXBXS (§2.9.106). The entry of a deleted box stays for reuse, and the last is always spare. */
function readTextBoxes(
  file: WordFile,
  part: 'PlcftxbxTxt' | 'PlcfHdrtxbxTxt',
  story: Range,
): (TextBox | undefined)[] {
  if (story.end === story.start) return [];
  const { isWord6 } = file.fib;
  const plc = new Plc(file.part(part), isWord6 ? 0 : ftxbxsBytes);
  if (plc.count === 0) throw new RangeError('The text boxes are not listed');
  return plc.divide(story).map((range, index) => {
    if (isWord6) return { spid: 0, ...range };
    const record = plc.record(index);
    return record.readUInt16LE(8) === 0 ? { spid: record.readUInt32LE(14), ...range } : undefined;
  });
}
