// A row is read as a strip: cut out of the page, level, and at the height that its reader wants.
import type { Turn } from '../bitmap.js';
import { boxAround } from '../box.js';
import { boxOnPicture, frameAround, pointOnPicture, type Frame } from '../frame.js';
import type { FoundLine, FoundWord } from '../engines/hocr.js';
import type { Row } from './rows.js';

/** In heights of the row: room for stops and faint letters at the ends, and for accents. */
const margin = { along: 0.7, across: 0.17 };
/** In pixels. It bounds the memory that a long, thin row takes. */
const maxLength = 3000;
/** Of a row's height. Descenders hang below the baseline, and capitals do not. */
const usualDescent = 0.1;

export function stripOf({ centre, length, height, angle }: Row, stripHeight: number): Frame {
  const across = (1 + 2 * margin.across) * height;
  const scale = stripHeight / across;
  return frameAround(
    centre,
    Math.min(length + 2 * margin.along * height, maxLength / scale),
    across,
    angle,
    scale,
  );
}

/** Of the words' boxes, which are in the strip's pixels, only the left and right edges count. */
export function lineOnPage(found: FoundWord[], strip: Frame): FoundLine {
  const height = strip.height / (1 + 2 * margin.across);
  const [top, bottom] = [margin.across * height, (1 + margin.across) * height];
  const words = found.map((word) => ({ ...word, ...boxOnPicture(strip, { ...word, top, bottom }) }));
  const quarters = Math.round(Math.atan2(strip.stepY, strip.stepX) / (Math.PI / 2));
  const turn = (((quarters + 4) % 4) * 90) as Turn;
  return {
    ...boxAround(words),
    size: (1 + usualDescent) * height * Math.hypot(strip.stepX, strip.stepY),
    baseline: pointOnPicture(strip, boxAround(found).left, bottom - usualDescent * height).y,
    slope: turn === 0 ? strip.stepY / strip.stepX : 0,
    turn,
    words,
  };
}
