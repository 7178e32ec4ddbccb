// This side of the kernel that runs content streams. Its source, in AssemblyScript, is in the folder `kernel`.
import { readFileSync } from 'node:fs';
import type { Glyphs } from '../../../layout/glyphs.js';
import type { Box } from '../../../layout/placed.js';

/** See kernel/host.ts. */
export interface KernelHost {
  takeGlyphs(): void;
  styleOf(font: number, size: number, directionX: number, directionY: number): number;
  characterOf(font: number, code: number): number;
  widthOf(font: number, code: number): number;
  codeBytesAt(font: number, position: number): number;
  showWithoutFont(font: number): void;
  setFont(name: number): void;
  setParameters(name: number): void;
  drawObject(name: number): void;
  beginMarked(name: number, hasProperties: number): void;
  endMarked(): void;
  allowUnknown(isAllowed: number): void;
  meetUnknown(lastByte: number): boolean;
  failTooDeep(): never;
  readProperties(position: number): number;
  skipInlineImage(position: number): number;
}

export type Transform = [a: number, b: number, c: number, d: number, e: number, f: number];

type Address = 'codes' | 'xs' | 'ys' | 'advances' | 'styleIndexes' | 'shapes' | 'contours';
type Count = 'invisibleGlyphs' | 'unmappedGlyphs' | 'maxShapes' | 'shapeCount' | 'contourCount' | 'showCount';

/** See kernel/index.ts. */
interface Exports extends Record<Address | Count, { value: number }> {
  memory: { buffer: ArrayBuffer; grow(pages: number): number };
  run(start: number, end: number): number;
  waitingGlyphs(): number;
  clearGlyphs(): void;
  resetCounts(): void;
  beginText(): void;
  resetState(...toPage: Transform): void;
  transform(...inner: Transform): void;
  currentTransform(): number;
  enterForm(): number;
  leaveForm(outer: number): void;
  useFont(font: number, codeBytes: number, isVertical: boolean, emSize: number): void;
  useFontSize(size: number): void;
  clearPaths(): void;
  addPoint(step: number, x: number, y: number): void;
  closePath(): void;
  paintPath(strokes: boolean, fills: boolean, isWhite: boolean): void;
}

/** Node's types leave it out. */
declare const WebAssembly: {
  Module: new (bytes: Buffer) => object;
  Instance: new (module: object, imports: object) => { exports: Exports };
};

const memoryPageBytes = 65_536;
/** Its memory never shrinks, so a kernel that has held more than this is not used for another page. */
const maxKeptBytes = 64 * 1024 * 1024;

let compiled: object | undefined;
let kept: Kernel | undefined;

/** One kernel serves all documents, a page at a time. The page must be read to its end without waiting. */
export function kernelForPage(host?: KernelHost): Kernel {
  if (!kept || kept.bytes.length > maxKeptBytes) kept = new Kernel();
  kept.startPage(host);
  return kept;
}

export class Kernel {
  readonly exports: Exports;
  bytes: Buffer;

  private host: KernelHost | undefined;
  /** Where the next stream goes: after that of the page, and those of the forms that are running. */
  private freeAddress: number;

  constructor() {
    // The way leads through the package's root, so that it is the same from `src` and from `dist`.
    compiled ??= new WebAssembly.Module(
      readFileSync(new URL('../../../../dist/pdf-kernel.wasm', import.meta.url)),
    );
    const host: KernelHost = {
      takeGlyphs: () => this.host!.takeGlyphs(),
      styleOf: (font, size, x, y) => this.host!.styleOf(font, size, x, y),
      characterOf: (font, code) => this.host!.characterOf(font, code),
      widthOf: (font, code) => this.host!.widthOf(font, code),
      codeBytesAt: (font, position) => this.host!.codeBytesAt(font, position),
      showWithoutFont: (font) => this.host!.showWithoutFont(font),
      setFont: (name) => this.host!.setFont(name),
      setParameters: (name) => this.host!.setParameters(name),
      drawObject: (name) => this.host!.drawObject(name),
      beginMarked: (name, hasProperties) => this.host!.beginMarked(name, hasProperties),
      endMarked: () => this.host!.endMarked(),
      allowUnknown: (isAllowed) => this.host!.allowUnknown(isAllowed),
      meetUnknown: (lastByte) => this.host!.meetUnknown(lastByte),
      failTooDeep: () => this.host!.failTooDeep(),
      readProperties: (position) => this.host!.readProperties(position),
      skipInlineImage: (position) => this.host!.skipInlineImage(position),
    };
    // V8 looks up the properties of the copy sooner.
    this.exports = { ...new WebAssembly.Instance(compiled, { host }).exports };
    this.bytes = Buffer.from(this.exports.memory.buffer);
    this.freeAddress = this.bytes.length;
  }

  startPage(host: KernelHost | undefined): void {
    this.host = host;
    this.exports.clearGlyphs();
    this.exports.resetCounts();
    this.exports.clearPaths();
  }

  /** Lets go of the document. */
  endPage(): void {
    this.host = undefined;
  }

  /** Where the stream that is run next will lie. */
  get nextAddress(): number {
    return this.freeAddress;
  }

  /** False if text at the end of the stream lacks its operator. */
  run(content: Buffer): boolean {
    const start = this.freeAddress;
    const end = start + content.length;
    if (end >= this.bytes.length) {
      this.exports.memory.grow(Math.ceil((end + 1 - this.bytes.length) / memoryPageBytes));
      this.bytes = Buffer.from(this.exports.memory.buffer);
    }
    this.bytes.set(content, start);
    this.bytes[end] = 0;
    this.freeAddress = end + 1;
    try {
      return this.exports.run(start, end) !== 0;
    } finally {
      this.freeAddress = start;
    }
  }

  moveGlyphsTo(glyphs: Glyphs): void {
    const { codes, xs, ys, advances, styleIndexes } = this.exports;
    const { buffer } = this.bytes;
    const count = this.exports.waitingGlyphs();
    if (count > 0) {
      glyphs.append({
        codes: new Int32Array(buffer, codes.value, count),
        xs: new Float32Array(buffer, xs.value, count),
        ys: new Float32Array(buffer, ys.value, count),
        advances: new Float32Array(buffer, advances.value, count),
        styleIndexes: new Int32Array(buffer, styleIndexes.value, count),
      });
    }
    this.exports.clearGlyphs();
  }

  /** From user space to the page. */
  get transform(): Transform {
    return [...new Float64Array(this.bytes.buffer, this.exports.currentTransform(), 6)] as Transform;
  }

  get foundPathCount(): number {
    return this.exports.shapeCount.value + this.exports.contourCount.value;
  }

  foundPaths(): { shapes: Box[]; contours: Box[] } {
    const { shapes, shapeCount, maxShapes, contours, contourCount } = this.exports;
    return {
      shapes: this.boxesAt(shapes.value, shapeCount.value > maxShapes.value ? 0 : shapeCount.value),
      contours: this.boxesAt(contours.value, contourCount.value),
    };
  }

  private boxesAt(address: number, count: number): Box[] {
    const edges = new Float32Array(this.bytes.buffer, address, 4 * count);
    const boxes: Box[] = [];
    for (let at = 0; at < edges.length; at += 4)
      boxes.push({ left: edges[at]!, top: edges[at + 1]!, right: edges[at + 2]!, bottom: edges[at + 3]! });
    return boxes;
  }
}
