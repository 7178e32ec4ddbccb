// Tesseract as WebAssembly, with a thread for each page that is being read.
import { limits } from '../../document/limits.js';
import type { Arrangement } from '../arrangement.js';
import type { Bitmap } from '../bitmap.js';
import type { OcrEngine } from './engine.js';
import { confidenceOf, parseHocr, wordsOf, type FoundLine } from './hocr.js';
import { findLanguageFile } from './languages.js';
import { Threads } from '../threads.js';

export interface ThreadOrder {
  bitmap: Bitmap;
  languageFile: string;
  arrangement: Arrangement;
}

/** What a thread grows to. It counts towards the process's limit. */
const threadBytes = { atRest: 100_000_000, forPixel: 20 };
/** The rest is for the pages' pixels and the second reader. */
const memoryShare = 0.5;
/** A further language is tried only if a line reads worse than this. */
const sureConfidence = 90;

const threads = new Threads<ThreadOrder, string>('engines/shipped-thread.js');

export function shippedEngine(): OcrEngine {
  return {
    name: 'shipped',
    has: (language) => findLanguageFile(language) !== undefined,
    recognize,
  };
}

/** This build takes one language at a time, so each reads the page, and the surest reading of a word is kept. */
async function recognize(
  bitmap: Bitmap,
  languages: string[],
  arrangement: Arrangement,
): Promise<FoundLine[]> {
  const bytes = threadBytes.atRest + threadBytes.forPixel * bitmap.pixels.length;
  const maxThreads = Math.floor((memoryShare * limits.maxMemoryBytes) / bytes);
  let best: FoundLine[] = [];
  for (const language of languages) {
    const order = { bitmap, languageFile: findLanguageFile(language)!, arrangement };
    best = bestOf(best, parseHocr(await threads.run(order, maxThreads)));
    const isSure = best.every((line) => line.words.every((word) => word.confidence >= sureConfidence));
    if (isSure && best.length > 0) break;
  }
  return best;
}

export function bestOf(first: FoundLine[], second: FoundLine[]): FoundLine[] {
  const confidenceIn = (lines: FoundLine[]): number => confidenceOf(wordsOf(lines));
  const [better, worse] = confidenceIn(second) > confidenceIn(first) ? [second, first] : [first, second];
  return better.map((line) => {
    const isNear = (a: number, b: number): boolean => Math.abs(a - b) < line.size / 3;
    const twin = worse.find(
      (other) => isNear(other.baseline, line.baseline) && isNear(other.left, line.left),
    );
    const words = line.words.map((word) => {
      const rival = twin?.words.find(
        (other) => isNear(other.left, word.left) && isNear(other.right, word.right),
      );
      return rival && rival.confidence > word.confidence ? rival : word;
    });
    return { ...line, words };
  });
}
