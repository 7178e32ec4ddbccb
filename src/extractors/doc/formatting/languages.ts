// The Windows code page of a language identifier ([MS-LCID], §2.2), for Word 6 and 95.
import { codePages } from '../../../document/encodings/code-pages.js';

const primaryLanguageMask = 0x3ff;
const english = 0x09;

/** Primary languages; all that are not listed are Western. */
const languagesByCodePage: [number, number[]][] = [
  [874, [0x1e]],
  [932, [0x11]],
  [936, [0x04]],
  [949, [0x12]],
  [1250, [0x05, 0x0e, 0x15, 0x18, 0x1a, 0x1b, 0x1c, 0x24]],
  [1251, [0x02, 0x19, 0x22, 0x23, 0x2f, 0x3f]],
  [1253, [0x08]],
  [1254, [0x1f]],
  [1255, [0x0d]],
  [1256, [0x01, 0x20, 0x29]],
  [1257, [0x25, 0x26, 0x27]],
  [1258, [0x2a]],
];
const codePagesByLanguage = new Map(
  languagesByCodePage.flatMap(([codePage, languages]) => languages.map((language) => [language, codePage])),
);

/** Traditional Chinese, and Serbian in Cyrillic letters. */
const exceptions = new Map([
  [0x0404, 950],
  [0x0c04, 950],
  [0x1404, 950],
  [0x0c1a, 1251],
]);

export function isEnglish(lid: number): boolean {
  return (lid & primaryLanguageMask) === english;
}

/** Nothing for text that is marked as having no language. */
export function codePageOfLanguage(lid: number): number | undefined {
  const primary = lid & primaryLanguageMask;
  if (primary === 0) return undefined;
  return exceptions.get(lid) ?? codePagesByLanguage.get(primary) ?? codePages.western;
}
