// Judges the hidden text that a copier's own OCR has laid over a scan. It needs no dictionary.
import type { Glyphs } from '../../../layout/glyphs.js';
import type { PageFacts } from '../source.js';

/** So many invisible glyphs are such a layer. */
const minLayerGlyphs = 20;
/** The start of a page shows as much as all of it. */
const sampleGlyphs = 1500;
const wordGapEms = 0.25;
const minWords = 12;
/** In no language are so many of the words single small letters. */
const maxSingleLetterShare = 0.5;
/** A good reading has a slip of these kinds in one word of a hundred, and for each there are several of other kinds. */
const maxSlipShare = 0.06;
const minSlips = 3;

/** A digit or a sign among small letters, as in `ba1f` and `Wi]liam`. */
const strayCharacter = /^\p{L}\p{Ll}*[01\]|~^!]+\p{Ll}+$/u;
/** What `the`, `and`, `that` and the like become where h is read as b, n as u, m as rn, e as c and l as 1. */
const misreadCommonWord =
  /^(?:t(?:b|li|l1)(?:e|c|at|is|ere|ey|eir)|th[co]|aud|arid|fr[oa]rn|frorn|wit(?:b|li)|w(?:b|li)(?:icb|ich|en|o)|wi11|uot|bave|beeu|yonr?|nnd|uud|uicht|rnit|dcr)$/i;

export function hasOcrLayer({ invisibleGlyphs = 0, pictures = [] }: PageFacts, glyphs: Glyphs): boolean {
  return pictures.length > 0 && invisibleGlyphs >= Math.max(minLayerGlyphs, glyphs.count / 2);
}

export function isPoorLayer(glyphs: Glyphs): boolean {
  const words = sampleOf(glyphs)
    .split(/[\s.,:;()"]+/)
    .filter((word) => /\p{LC}/u.test(word));
  if (words.length < minWords) return false;
  const singleLetters = words.filter((word) => word.length === 1 && /\p{Ll}/u.test(word));
  const slips = words.filter((word) => strayCharacter.test(word) || misreadCommonWord.test(word));
  return (
    singleLetters.length > maxSingleLetterShare * words.length ||
    slips.length >= Math.max(maxSlipShare * words.length, minSlips)
  );
}

/** Some programs draw no spaces, and only place each word. */
function sampleOf(glyphs: Glyphs): string {
  const { xs, ys, advances } = glyphs;
  let text = '';
  for (let index = 0; index < Math.min(glyphs.count, sampleGlyphs); index++) {
    const { size } = glyphs.styles[glyphs.styleIndexes[index]!]!;
    const step =
      index === 0
        ? 0
        : Math.hypot(xs[index]! - xs[index - 1]!, ys[index]! - ys[index - 1]!) - advances[index - 1]!;
    text += (step > wordGapEms * size ? ' ' : '') + glyphs.textOf(glyphs.codes[index]!);
  }
  return text;
}
