// Says whether writing was left unread, and gives the advice that fits the cause.
import type { Bitmap } from './bitmap.js';
import { quantileOf, scaledBox } from './box.js';
import { letterHeightOf, type Look } from './look.js';
import { squareSizeOf, type Raster } from './raster.js';
import { shadesIn } from './shades.js';
import type { Tally } from './tally.js';

/** Stamps, signatures and dotted lines make up less of a form or a receipt. */
const maxUnreadShare = 0.2;
/** Fewer letters are a logo or a tick, even where they are all that there is. */
const minUnreadLetters = 12;
/** Where so much has been read, the language is the right one. */
const minShareInLanguage = 0.6;
/** In the picture's own pixels. */
const minLetterHeight = 6;
/** Of 255, between ink and paper. */
const minContrast = 80;
/** Of the pixels that are not paper. The edges of sharp letters make up less. */
const maxGreyShare = 0.62;

export function hasUnreadWriting({ sure, doubtful, missed, lostLines }: Tally): boolean {
  const unread = doubtful + missed;
  return lostLines > 0 || (unread >= minUnreadLetters && unread > maxUnreadShare * (sure + unread));
}

/** `bitmap` is what was read. */
export function adviceOn(
  { sure, doubtful, missed }: Tally,
  raster: Raster,
  look: Look,
  bitmap: Bitmap,
): string {
  const { width, height } = squareSizeOf(raster);
  const letterHeight = letterHeightOf(look) * Math.sqrt((width * height) / (look.width * look.height));
  if (letterHeight > 0 && letterHeight < minLetterHeight)
    return 'Its letters have too few pixels: scan it again at 300 dots an inch, or read it by eye.';
  if (isFaintOrBlurred(bitmap, look))
    return 'Its print is faint or blurred: scan it again, darker and sharper, or read it by eye.';
  if (sure >= minShareInLanguage * (sure + doubtful + missed))
    return 'The rest has been read, so they may be handwritten, smudged or covered: read them by eye.';
  return (
    'If it is in another language or script, name that with --ocr-language, such as rus for Russian, ara for ' +
    'Arabic or chi_sim for Chinese. Handwriting must be read by eye.'
  );
}

function isFaintOrBlurred(bitmap: Bitmap, look: Look): boolean {
  const poorLines = look.lines.filter((line) => {
    const shades = shadesIn(bitmap, scaledBox(line, bitmap.width / look.width));
    const [darkest, lightest] = [quantileOf(shades, 0.03), quantileOf(shades, 0.97)];
    const inks = shades.map(
      (shade) => (look.isLightOnDark ? shade - darkest : lightest - shade) / (lightest - darkest),
    );
    const inked = inks.filter((ink) => ink > 0.25);
    const grey = inked.filter((ink) => ink < 0.75);
    return lightest - darkest < minContrast || grey.length > maxGreyShare * inked.length;
  });
  // The look sees no lines at all in print whose letters have run together.
  return poorLines.length >= look.lines.length / 2;
}
