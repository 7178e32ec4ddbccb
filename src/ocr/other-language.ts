// Tells from misread words which language a scan may be in. Read as English, `Müller` becomes `Miller`, and
// Tesseract is sure of it.

/** The commonest words that have no accent and are no words of English, by Tesseract's name for the language. */
const commonWords = {
  deu: ['German', 'der und das den nicht ist von mit sich des auf dem ein eine wird auch zu vor kein'],
  fra: ['French', 'le les des est une dans pour qui sur pas avec du et aux sont cette nous vous'],
  spa: ['Spanish', 'el los las del que por una para con y su al como sus es'],
  por: ['Portuguese', 'que uma para com dos das pelo pela em ao seu sua foi da'],
  ita: ['Italian', 'il di che della una sono gli delle nel alla dei anche questo'],
  nld: ['Dutch', 'het een niet zijn voor op te dat aan wordt ook naar bij'],
  pol: ['Polish', 'nie jest oraz przez jak dla od na ze lub tym jego'],
  swe: ['Swedish', 'och att det som inte har av ett ska eller'],
} satisfies Record<string, [name: string, words: string]>;

/** In prose, a language's common words are a fifth of all words or more. */
const minCommonShare = 0.12;
const minDistinctWords = 4;
/** Cyrillic and Greek small letters look like Latin capitals, which then stand inside many words. */
const minMixedCaseShare = 0.25;
const mixedCase = /\p{Ll}\p{Lu}{2}|\p{Lu}{2}\p{Ll}+\p{Lu}|\p{Lu}{3}\p{Ll}{2}/u;

/** Gives a sentence of advice, or nothing where the words fit the languages in which they were read. */
export function languageAdvice(
  lines: { words: { text: string }[] }[],
  languages: string[],
): string | undefined {
  const words = lines.flatMap((line) => line.words.flatMap(({ text }) => text.match(/\p{L}+/gu) ?? []));
  const longer = words.filter((word) => word.length > 3);
  const mixed = longer.filter((word) => mixedCase.test(word));
  if (mixed.length >= minDistinctWords && mixed.length >= minMixedCaseShare * longer.length)
    return 'It seems to be in Cyrillic or Greek letters: name its language with --ocr-language, such as rus or ell.';

  // Other languages have accents of their own, and share common words with those above.
  if (languages.join() !== 'eng') return undefined;
  let best = { count: 0, advice: undefined as string | undefined };
  for (const [language, [name, list]] of Object.entries(commonWords)) {
    const common = new Set(list.split(' '));
    const found = words.filter((word) => common.has(word));
    const isLikely = found.length >= minCommonShare * words.length && new Set(found).size >= minDistinctWords;
    if (isLikely && found.length > best.count)
      best = {
        count: found.length,
        advice: `It seems to be in ${name}: convert with --ocr-language ${language}+eng.`,
      };
  }
  return best.advice;
}
