// The shapes of a slide or a master page, with their places (ODF 1.2 part 1, chapter 10).
import type { Block } from '../../../document/model.js';
import type { XmlReader } from '../../markup/xml.js';
import { groupOf, type SlideShape } from '../../office/slides/deck.js';
import { boxAround, turned, type Box } from '../../office/slides/reading-order.js';
import type { Context } from '../context.js';
import { isDrawing, readDrawing } from '../drawings/drawings.js';
import { marginClasses } from '../styles.js';

export interface OdfShape extends SlideShape {
  /** What kind of placeholder it is, such as `footer` (§19.389). */
  presentationClass?: string;
}

/** Adds the shape that the reader stands on. A master's placeholders hold prompts, except those in the margins. */
export function readShapes(context: Context, shapes: OdfShape[], isInMaster: boolean): void {
  const { xml, file } = context;
  if (xml.attribute('draw:display') === 'none' && !file.showsHidden) return;
  if (xml.name === 'draw:a') {
    file.mentions.addLink(xml.attribute('xlink:href'));
    return readMembers(context, shapes, isInMaster);
  }
  if (xml.name === 'draw:g') {
    const members: OdfShape[] = [];
    readMembers(context, members, isInMaster);
    if (members.length > 0) shapes.push(groupOf(members, boxAround(members.map(({ box }) => box))));
    return;
  }

  const presentationClass = xml.attribute('presentation:class');
  const isMargin = marginClasses.includes(presentationClass ?? '');
  const isPrompt =
    xml.attribute('presentation:placeholder') === 'true' || (isInMaster && presentationClass !== undefined);
  if (isPrompt && !isMargin) return;
  const box = boxOf(xml);
  const { inlines, boxes } = readDrawing(context);
  const blocks: Block[] = inlines.length > 0 ? [{ kind: 'paragraph', content: inlines }, ...boxes] : boxes;
  const role = presentationClass === 'title' ? 'title' : undefined;
  shapes.push({ box, blocks, presentationClass, role: isMargin ? 'margin' : role });
}

function readMembers(context: Context, shapes: OdfShape[], isInMaster: boolean): void {
  const { xml } = context;
  const { depth } = xml;
  while (xml.nextChild(depth)) if (isDrawing(xml.name)) readShapes(context, shapes, isInMaster);
}

const pointsPerUnit: Record<string, number> = { cm: 72 / 2.54, mm: 72 / 25.4, in: 72, pc: 12, px: 0.75 };

function points(length = ''): number {
  // OpenOffice.org 1 writes "inch".
  const unit = length.endsWith('inch') ? 'in' : length.slice(-2);
  return (parseFloat(length) || 0) * (pointsPerUnit[unit] ?? 1);
}

function boxOf(xml: XmlReader): Box {
  const length = (name: string): number => points(xml.attribute(`svg:${name}`));
  if (xml.attribute('svg:x1') !== undefined) {
    const ends = ['1', '2'].map((end) => ({
      left: length(`x${end}`),
      top: length(`y${end}`),
      width: 0,
      height: 0,
    }));
    return boxAround(ends);
  }
  const box = { left: length('x'), top: length('y'), width: length('width'), height: length('height') };
  const transform = xml.attribute('draw:transform');
  return transform === undefined ? box : transformed(box, transform);
}

const transformStep = /(rotate|translate) *\( *([^\s,()]+)[ ,]*([^\s()]*)/g;

/** Follows the centre of the box. An angle is in radians, against the clock, around the page's corner (§19.228). */
function transformed({ left, top, width, height }: Box, transform: string): Box {
  let [x, y] = [left + width / 2, top + height / 2];
  let turn = 0;
  for (const [, step, first, second] of transform.matchAll(transformStep)) {
    if (step === 'translate') {
      [x, y] = [x + points(first), y + points(second)];
    } else {
      const angle = Number(first) || 0;
      [x, y] = [x * Math.cos(angle) + y * Math.sin(angle), y * Math.cos(angle) - x * Math.sin(angle)];
      turn += angle;
    }
  }
  return turned({ left: x - width / 2, top: y - height / 2, width, height }, (turn * 180) / Math.PI);
}
