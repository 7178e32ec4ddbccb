// Arial, Times New Roman and Courier New share one order of glyphs, which files often use without saying so.
import { coreFontCodePoints, namesOf } from '../tables.js';
import { textOfGlyphName } from './glyph-names.js';

export const coreFontName =
  /^(?:Arial|Times ?New ?Roman|Courier ?New)(?:PS)?(?:MT)?(?:$|[-, ]?(?:Bold|Italic|Regular))/;

/** They start in the standard Macintosh order, less these two, and with the euro for the currency sign. */
const leftOut = ['nonbreakingspace', 'apple'];

export function textOfCoreGlyph(glyph: number): string | undefined {
  const listed = coreFontCodePoints().get(glyph);
  if (listed) return String.fromCodePoint(listed);
  const name = namesOf('MacStandardGlyphOrdering').filter((each) => !leftOut.includes(each))[glyph];
  return name && textOfGlyphName(name === 'currency' ? 'Euro' : name);
}
