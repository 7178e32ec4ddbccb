import type { PageViewport } from 'pdfjs-dist';
import { shownValue } from '../forms/shown-value.js';
import { rectanglesOf } from '../native/annotations.js';
import type { Box, FormField, Link, PageFacts } from '../source.js';

/** The part of what `getAnnotations` gives that holds text. */
export interface Annotation {
  id: string;
  subtype?: string;
  hasAppearance?: boolean;
  annotationFlags: number;
  rect: number[];
  contentsObj?: { str: string };
  titleObj?: { str: string };
  fieldType?: string;
  fieldValue?: string | string[] | null;
  options?: { exportValue: string; displayValue: string }[];
  password?: boolean;
  checkBox?: boolean;
  radioButton?: boolean;
  exportValue?: string;
  buttonValue?: string;
  richText?: { str: string } | null;
  /** The lines of a text field's appearance. */
  textContent?: string[];
  actions?: { Format?: unknown } | null;
  unsafeUrl?: string;
  quadPoints?: Float32Array;
  file?: AttachedFile;
}

export interface AttachedFile {
  filename: string;
  content?: Uint8Array | null;
}

/** Hidden and NoView (ISO 32000-1, §12.5.3). */
const unseenFlags = 0b100010;
/** ISO 32000-1, table 169. */
const markupSubtypes =
  /^(?:Text|FreeText|Line|Square|Circle|Polygon|PolyLine|Highlight|Underline|Squiggly|StrikeOut|Stamp|Caret|Ink|FileAttachment|Sound|Redact)$/;

export function readAnnotations(
  annotations: Annotation[],
  viewport: PageViewport,
  printedIds: Set<string>,
): Pick<PageFacts, 'fields' | 'notes' | 'authors' | 'links'> {
  const fields: FormField[] = [];
  const links: Link[] = [];
  const notes: string[] = [];
  const authors: string[] = [];
  const isPrinted = ({ id, subtype }: Annotation): boolean => subtype === 'FreeText' && printedIds.has(id);
  for (const annotation of annotations) {
    if (annotation.annotationFlags & unseenFlags) continue;
    const note = annotation.contentsObj?.str || annotation.richText?.str;
    const isMarkup = markupSubtypes.test(annotation.subtype ?? '');
    if (isMarkup && annotation.titleObj?.str) authors.push(annotation.titleObj.str);
    if (note && isMarkup && !isPrinted(annotation)) notes.push(note);
    for (const link of linksOf(annotation, viewport)) links.push(link);
    const value = valueOf(annotation);
    if (value !== '') fields.push({ value, ...boxOf(annotation.rect, viewport) });
  }
  return { fields, notes, authors, links };
}

function boxOf(rectangle: number[], viewport: PageViewport): Box {
  const [x1 = 0, y1 = 0, x2 = 0, y2 = 0] = viewport.convertToViewportRectangle(rectangle) as number[];
  return { left: Math.min(x1, x2), top: Math.min(y1, y2), right: Math.max(x1, x2), bottom: Math.max(y1, y2) };
}

function linksOf(
  { subtype, unsafeUrl: target, quadPoints, rect }: Annotation,
  viewport: PageViewport,
): Link[] {
  if (subtype !== 'Link' || !target) return [];
  const rectangles = quadPoints ? rectanglesOf([...quadPoints]) : [rect];
  return rectangles.map((rectangle) => ({ target, ...boxOf(rectangle, viewport) }));
}

/** Whether the text of its appearance counts as the page's: a caption, a stamp, but not a field's value. */
export function showsText(annotation: Annotation): boolean {
  if (annotation.annotationFlags & unseenFlags || !annotation.hasAppearance) return false;
  if (annotation.subtype === 'Widget') return !annotation.password && valueOf(annotation) === '';
  return /^(?:FreeText|Stamp|Watermark)$/.test(annotation.subtype ?? '');
}

function valueOf(widget: Annotation): string | boolean {
  const { fieldType, fieldValue } = widget;
  if (widget.checkBox) return fieldValue !== 'Off' && fieldValue === widget.exportValue;
  if (widget.radioButton) return Boolean(fieldValue) && fieldValue === widget.buttonValue;
  if (widget.password || (fieldType !== 'Tx' && fieldType !== 'Ch')) return '';
  const shown = (value: string): string =>
    widget.options?.find((option) => option.exportValue === value)?.displayValue ?? value;
  const stored = [fieldValue ?? []].flat().map(shown).join(', ');
  return stored && shownValue(stored, widget.textContent?.join(' ') ?? '', Boolean(widget.actions?.Format));
}
