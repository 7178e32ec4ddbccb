// Chooses between a page's own text and what OCR has read in a drawing of the whole page.

/**
 * What is known of a page's own text. It is `sound` where only `--ocr force` asks for OCR, `garbled` where a font
 * seems to map its letters wrongly, `lacking` where glyphs have no characters, and a `layer` where OCR has made it.
 */
export type OwnText = 'sound' | 'garbled' | 'lacking' | 'layer';

/** `confirmed`: the page does show what its own text says. */
export type Choice = 'replaced' | 'confirmed' | 'kept';

/** Of the longer words that OCR has read, the share that the page's own text must have. */
const confirmingShare = 0.7;
/** Text that seems sound gives way only where so many words were read, and next to none of them are in it. */
const minContradictingWords = 5;
const maxChanceShare = 0.2;
/** OCR replaces text only if it finds about as much. */
const minReplacingShare = 0.8;
/** Text with more such letters is in a language that has them, and a reading without any was made in another. */
const maxAccentShare = 0.015;
const beyondAscii = /(?![a-z])\p{L}/giu;

export function choose(own: OwnText, ownText: string, words: string[], isDoubtful: boolean): Choice {
  const longer = words.filter((word) => word.length > 3);
  const agreeing = longer.filter((word) => ownText.includes(word)).length;
  if (own === 'garbled' && agreeing > confirmingShare * longer.length) return 'confirmed';
  const isContradicted = longer.length >= minContradictingWords && agreeing < maxChanceShare * longer.length;
  if (own === 'sound' && !isContradicted) return 'confirmed';

  const [read, ownLetters] = [words.join(''), ownText.replace(/\s/g, '')];
  if (read.length <= minReplacingShare * ownLetters.length) return 'kept';
  // A poor reading is still better than next to nothing.
  if (own === 'lacking' && ownLetters.length < read.length / 2) return 'replaced';
  // A font that lacks some characters often has the others wrong, and then its accents mean nothing.
  const isWrong = own === 'garbled' || (own === 'lacking' && isContradicted);
  const losesAccents = !isWrong && accentShareOf(ownLetters) > maxAccentShare + 2 * accentShareOf(read);
  return isDoubtful || losesAccents ? 'kept' : 'replaced';
}

function accentShareOf(text: string): number {
  return (text.match(beyondAscii)?.length ?? 0) / (text.length || 1);
}
