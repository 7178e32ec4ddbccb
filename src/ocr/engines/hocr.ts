// Reads what Tesseract has found out of its hOCR report, which both engines give.
import type { Turn } from '../bitmap.js';
import type { Box } from '../box.js';

export interface FoundWord extends Box {
  text: string;
  /** From 0 to 100. */
  confidence: number;
}

export interface FoundLine extends Box {
  /** From the foot of the descenders to the top of the ascenders. */
  size: number;
  /** At the left end. It falls by `slope` for each pixel to the right. */
  baseline: number;
  slope: number;
  /** How far clockwise it lies turned. Its baseline and slope then say nothing. */
  turn?: Turn;
  words: FoundWord[];
}

/** A line, or a word with its text. Headers, captions and floating text are lines too. */
const span = /<span class='(\w+)'[^>]*? title=(['"])(.*?)\2[^>]*>(?:(?:<(?:strong|em)>)*([^<]*))/g;
const entities: Record<string, string> = {
  '&amp;': '&',
  '&lt;': '<',
  '&gt;': '>',
  '&quot;': '"',
  '&#39;': "'",
};

export function parseHocr(report: string): FoundLine[] {
  const lines: FoundLine[] = [];
  for (const [, kind, , title = '', content = ''] of report.matchAll(span)) {
    const [left = 0, top = 0, right = 0, bottom = 0] = numbersOf('bbox', title);
    const box = { left, top, right, bottom };
    if (kind === 'ocrx_word') {
      const text = content.replace(/&#?\w+;/g, (entity) => entities[entity] ?? entity).trim();
      const [confidence = 0] = numbersOf('x_wconf', title);
      if (text !== '') lines.at(-1)?.words.push({ ...box, text, confidence });
    } else {
      const [slope = 0, offset = 0] = numbersOf('baseline', title);
      const [size = bottom - top] = numbersOf('x_size', title);
      lines.push({ ...box, size, baseline: bottom + offset, slope, words: [] });
    }
  }
  for (const line of lines) line.words = line.words.flatMap((word, index) => withoutBars(word, index, line));
  return lines
    .filter((line) => line.words.length > 0)
    .map(asTurnedIfUpright)
    .map(withinItsBand);
}

/** In sizes of the line: how far its letters may reach above the baseline, and below. */
const band = { above: 1, below: 0.3 };

/** A word's box may reach into the next line. */
function withinItsBand(line: FoundLine): FoundLine {
  if (line.turn) return line;
  const words = line.words.map((word) => {
    const baseline = line.baseline + line.slope * (word.left - line.left);
    const top = Math.max(word.top, Math.round(baseline - band.above * line.size));
    const bottom = Math.min(word.bottom, Math.round(baseline + band.below * line.size));
    return top < bottom ? { ...word, top, bottom } : word;
  });
  return { ...line, words };
}

/** Tesseract reads print that runs up or down a margin, but its boxes then say nothing of the words. */
function asTurnedIfUpright(line: FoundLine): FoundLine {
  const { left, top, right, bottom, words } = line;
  const text = words.map((word) => word.text).join(' ');
  if (text.length <= 3 || bottom - top <= 2 * (right - left)) return line;
  const whole = { left, top, right, bottom, text, confidence: confidenceOf(words) };
  return { ...line, size: right - left, slope: 0, turn: 90, words: [whole] };
}

export function wordsOf(lines: FoundLine[]): FoundWord[] {
  return lines.flatMap((line) => line.words);
}

function numbersOf(name: string, title: string): number[] {
  const property = title.split('; ').find((each) => each.startsWith(`${name} `));
  return property?.split(' ').slice(1).map(Number) ?? [];
}

/** Tesseract reads both the rules of a table and an I without serifs as a bar. Only the I is as tall as a capital. */
function withoutBars(word: FoundWord, index: number, line: FoundLine): FoundWord[] {
  if (/^\|['’][a-z]/.test(word.text)) return [{ ...word, text: `I${word.text.slice(1)}` }];
  if (word.text !== '|') return [word];
  const baseline = line.baseline + line.slope * (word.left - line.left);
  const isCapital = word.bottom < baseline + 0.15 * line.size && word.top > baseline - 0.95 * line.size;
  const before = word.left - (line.words[index - 1]?.right ?? -Infinity);
  const after = (line.words[index + 1]?.left ?? Infinity) - word.right;
  // Its boxes are at times too tall, but no rule stands between two words of a sentence.
  const isInSentence =
    before < line.size && after < line.size && /^\p{Ll}/u.test(line.words[index + 1]!.text);
  const isPronoun = isInSentence || (isCapital && Math.min(before, after) < line.size);
  return isPronoun ? [{ ...word, text: 'I' }] : [];
}

/** The mean over the characters; 0 without any. */
export function confidenceOf(words: FoundWord[]): number {
  let characters = 0;
  let sum = 0;
  for (const { text, confidence } of words) {
    characters += text.length;
    sum += text.length * confidence;
  }
  return sum / (characters || 1);
}
