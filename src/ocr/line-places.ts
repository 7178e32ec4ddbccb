import type { OcrLine } from '../document/model.js';
import type { Box } from './box.js';
import type { Recognition } from './recognition.js';

const wholePage = { left: 0, top: 0, right: 1, bottom: 1 };

/** `place` is where the picture lies, in shares of the page. */
export function linePlacesOf(
  { width, height, lines }: Recognition,
  page: number,
  place: Box = wholePage,
): OcrLine[] {
  const share = (value: number): number => Number(Math.min(Math.max(value, 0), 1).toFixed(4));
  const across = (x: number): number => share(place.left + (x / width) * (place.right - place.left));
  const down = (y: number): number => share(place.top + (y / height) * (place.bottom - place.top));
  return lines.map(({ words, box }) => ({
    page,
    text: words.map((word) => word.text).join(' '),
    box: [across(box.left), down(box.top), across(box.right), down(box.bottom)],
  }));
}
