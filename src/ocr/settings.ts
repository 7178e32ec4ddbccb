import type { Arrangement } from './engine.js';

/** Tesseract's variables. An engine keeps them from one picture to the next, so each is set in both rows. */
export const settings: Record<Arrangement, Record<string, string>> = {
  page: { tessedit_pageseg_mode: '3', tessedit_do_invert: '0' },
  list: { tessedit_pageseg_mode: '6', tessedit_do_invert: '0' },
};
