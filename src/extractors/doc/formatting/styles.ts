// The style sheet (§2.9.271).
import type { WordFile } from '../file/fib.js';
import { grpprlAt, noGrpprl } from './sprms.js';
import type { Grpprl } from './sprms.js';

export interface Style {
  /** Which built-in style this is, whatever its name in the user's language. */
  sti: number;
  istdBase: number;
  paragraph: Grpprl;
  character: Grpprl;
}

export interface StyleSheet {
  styles: (Style | undefined)[];
  defaultFont: number;
}

const stkParagraph = 1;
const stkCharacter = 2;
/** Where the STSHI names the default font (§2.9.274). */
const defaultFontOffset = 12;

export function readStyleSheet(file: WordFile): StyleSheet {
  const stsh = file.part('Stshf');
  if (stsh.length === 0) return { styles: [], defaultFont: 0 };
  const stshi = stsh.subarray(2, 2 + stsh.readUInt16LE(0));
  const count = stshi.readUInt16LE(0);
  const baseBytes = stshi.readUInt16LE(2);
  const styles: (Style | undefined)[] = [];
  for (let offset = 2 + stshi.length; styles.length < count && offset + 2 <= stsh.length;) {
    const length = stsh.readUInt16LE(offset);
    const std = length > baseBytes ? stsh.subarray(offset + 2, offset + 2 + length) : undefined;
    styles.push(std && readStyle(std, baseBytes, file.fib.isWord6));
    offset += 2 + length;
  }
  const defaultFont = stshi.length >= defaultFontOffset + 2 ? stshi.readUInt16LE(defaultFontOffset) : 0;
  return { styles, defaultFont };
}

/** An STD (§2.9.258): fixed fields, the name, and each set of properties at an even offset. */
function readStyle(std: Buffer, baseBytes: number, isWord6: boolean): Style {
  const stk = std.readUInt16LE(2) & 0xf;
  let offset = baseBytes + (isWord6 ? std.readUInt8(baseBytes) + 2 : std.readUInt16LE(baseBytes) * 2 + 4);
  const nextGrpprl = (skippedBytes: number): Grpprl => {
    offset += offset % 2;
    if (offset + 2 > std.length) return noGrpprl;
    const length = std.readUInt16LE(offset);
    const grpprl = grpprlAt(std, offset + 2 + skippedBytes, length - skippedBytes);
    offset += 2 + length;
    return grpprl;
  };
  return {
    sti: std.readUInt16LE(0) & 0xfff,
    istdBase: std.readUInt16LE(2) >> 4,
    // The paragraph properties begin with the style's own number.
    paragraph: stk === stkParagraph ? nextGrpprl(2) : noGrpprl,
    character: stk === stkParagraph || stk === stkCharacter ? nextGrpprl(0) : noGrpprl,
  };
}

/** Word bases no style on more than ten others; a longer chain is a loop. */
const maxChainLength = 32;

/** A style and those it is based on, the most basic first. */
export function styleChain({ styles }: StyleSheet, istd: number): Style[] {
  const chain: Style[] = [];
  for (let style = styles[istd]; style && chain.length < maxChainLength; style = styles[style.istdBase]) {
    if (chain.includes(style)) break;
    chain.unshift(style);
  }
  return chain;
}
