// Notes, links and the appearances of annotations (ISO 32000-1, §12.5).
import { plainTextOf } from '../forms/xml-text.js';
import type { Link } from '../source.js';
import { boxOf, hasArea, Matrix } from './content/matrix.js';
import { isPassword } from './fields.js';
import { type Dictionary, Stream } from './file/objects.js';
import { textOf } from './file/text-string.js';

/** `Hidden` and `NoView` (table 165). */
const notShownFlags = (1 << 1) | (1 << 5);
/** All other kinds are markup, whose `Contents` someone wrote as a note (table 169). */
const kindsWithoutNotes = new Set([
  'Link',
  'Popup',
  'Widget',
  'Movie',
  'Screen',
  'PrinterMark',
  'TrapNet',
  'Watermark',
  '3D',
  'RichMedia',
]);
const kindsThatShowText = new Set(['FreeText', 'Stamp', 'Watermark']);

export function isShown(annotation: Dictionary): boolean {
  return ((annotation.number('F') ?? 0) & notShownFlags) === 0;
}

export function noteOf(annotation: Dictionary): string | undefined {
  if (kindsWithoutNotes.has(annotation.name('Subtype') ?? '')) return undefined;
  const note = textOf(annotation.get('Contents'));
  if (note?.trim()) return note;
  const richText = textOf(annotation.get('RC'));
  return (richText && plainTextOf(richText)) || undefined;
}

/** Of a widget, the same entry is the field's name. */
export function authorOf(annotation: Dictionary): string | undefined {
  return kindsWithoutNotes.has(annotation.name('Subtype') ?? '') ? undefined : textOf(annotation.get('T'));
}

const numbersPerQuadrilateral = 8;

/** The upright rectangles around the quadrilaterals of `QuadPoints`. */
export function rectanglesOf(points: number[]): number[][] {
  const rectangles: number[][] = [];
  for (let end = numbersPerQuadrilateral; end <= points.length; end += numbersPerQuadrilateral) {
    // Producers disagree about the order of the corners.
    const corners = points.slice(end - numbersPerQuadrilateral, end);
    const xs = corners.filter((_, index) => index % 2 === 0);
    const ys = corners.filter((_, index) => index % 2 === 1);
    rectangles.push([Math.min(...xs), Math.min(...ys), Math.max(...xs), Math.max(...ys)]);
  }
  return rectangles;
}

export function linksOf(annotation: Dictionary, toPage: Matrix): Link[] {
  const target =
    annotation.name('Subtype') === 'Link' && textOf(annotation.dictionary('A')?.get('URI'))?.trim();
  if (!target) return [];
  const rectangles = rectanglesOf(annotation.numbers('QuadPoints'));
  if (rectangles.length === 0) rectangles.push(annotation.numbers('Rect'));
  return rectangles.map((rectangle) => ({ target, ...toPage.place(rectangle) }));
}

/** The form that shows an annotation's text, and the matrix that fits it into its rectangle (§12.5.5). */
export function appearanceOf(
  annotation: Dictionary,
  toPage: Matrix,
): { form: Stream; toPage: Matrix } | undefined {
  const kind = annotation.name('Subtype') ?? '';
  // Buttons and signatures have captions, and a field may show a text without storing it as its value.
  if (kind === 'Widget' ? isPassword(annotation) : !kindsThatShowText.has(kind)) return undefined;
  const normal = annotation.dictionary('AP')?.dictionary('N');
  const form = normal instanceof Stream ? normal : normal?.stream(annotation.name('AS') ?? '');
  if (!form) return undefined;
  const source = new Matrix().prependList(form.numbers('Matrix')).mapBox(boxOf(form.numbers('BBox')));
  const target = boxOf(annotation.numbers('Rect'));
  if (!hasArea(source) || !hasArea(target)) return undefined;
  const scaleX = (target.maxX - target.minX) / (source.maxX - source.minX);
  const scaleY = (target.maxY - target.minY) / (source.maxY - source.minY);
  const shiftX = target.minX - source.minX * scaleX;
  const shiftY = target.minY - source.minY * scaleY;
  return { form, toPage: new Matrix().copy(toPage).prepend(scaleX, 0, 0, scaleY, shiftX, shiftY) };
}
