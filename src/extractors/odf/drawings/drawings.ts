// Frames and shapes (ODF 1.2 part 1, chapter 10).
import type { Block, Inline } from '../../../document/model.js';
import type { Context } from '../context.js';
import type { Style } from '../styles.js';
import { hasText, readBlock } from '../text-content/blocks.js';
import { readEmbeddedObject } from './objects.js';
import { fileAt, pathOf, readBinaryData, type StoredFile } from './pictures.js';

export interface Drawing {
  /** Stands where the drawing is anchored: pictures, formulas, form controls. */
  inlines: Inline[];
  /** Follows the anchoring paragraph. */
  boxes: Block[];
}

/** What the loop is to read of a frame or shape. */
interface Files {
  isPicture: boolean;
  picture?: StoredFile;
  object?: StoredFile;
}

export function isDrawing(elementName: string): boolean {
  return elementName.startsWith('draw:') || elementName.startsWith('dr3d:');
}

/** Reads a frame, a shape, a group of them, or what a frame holds. */
export function readDrawing(context: Context): Drawing {
  const { xml, file } = context;
  const drawing: Drawing = { inlines: [], boxes: [] };
  if (xml.attribute('draw:display') === 'none' && !file.showsHidden) return drawing;
  switch (xml.name) {
    case 'draw:enhanced-geometry':
      xml.jumpOver();
      break;
    case 'draw:object': {
      const { formula, blocks } = readEmbeddedObject(context);
      addText(context, drawing, formula);
      if (hasText(blocks)) drawing.boxes = blocks;
      else append(drawing.inlines, blocks.flatMap(picturesOf));
      break;
    }
    case 'draw:control':
      addText(context, drawing, context.controls.get(xml.attribute('draw:control') ?? ''));
      break;
    default:
      readContent(context, drawing);
  }
  return drawing;
}

function addText({ file }: Context, drawing: Drawing, text: string | undefined): void {
  if (!text) return;
  file.budget.spend(text.length);
  drawing.inlines.push({ kind: 'text', text });
}

function readContent(context: Context, drawing: Drawing): void {
  const { xml, styles } = context;
  const { depth } = xml;
  const isFrame = xml.name === 'draw:frame';
  if (xml.name === 'draw:a') context.file.mentions.addLink(xml.attribute('xlink:href'));
  const style = styles.get('graphic', xml.keyword('draw:style-name'));
  const blocks: Block[] = [];
  const descriptions: string[] = [];
  const files: Files = { isPicture: false, picture: fillOf(context, style) };
  // OpenOffice.org 1 has no frames around pictures and objects.
  if (isStored(xml.name)) readStored(context, files, blocks);
  // A frame's children are renderings of one thing, the best one first (§10.4.2).
  let isSettled = false;

  while (xml.nextChild(depth)) {
    if (xml.name === 'svg:title' || xml.name === 'svg:desc') {
      descriptions.push(xml.readText().trim());
    } else if (xml.name === 'office:event-listeners') {
      // What a click on a slide's shape does.
      while (xml.nextChild(depth + 1)) context.file.mentions.addLink(xml.attribute('xlink:href'));
    } else if (isSettled) {
      continue;
    } else if (isFrame && isStored(xml.name)) {
      readStored(context, files, blocks);
    } else if (isDrawing(xml.name)) {
      const { inlines, boxes } = readDrawing(context);
      append(drawing.inlines, inlines);
      for (const block of boxes) blocks.push(block);
      isSettled = isFrame && inlines.length + boxes.length > 0;
    } else {
      readBlock(context, blocks);
      isSettled = isFrame && blocks.length > 0;
    }
  }

  const { isPicture, picture, object } = files;
  if (object && style.isIcon) drawing.inlines.push(context.pictures.show(context, { icon: object }));
  else if (isPicture || picture || object) {
    const description = [...new Set(descriptions)].filter((text) => text !== '').join(': ');
    drawing.inlines.push(context.pictures.show(context, { description, picture, object }));
  }
  // Every shape has a paragraph, mostly an empty one, which is no line of the document.
  if (hasText(blocks)) drawing.boxes = blocks;
  else append(drawing.inlines, blocks.flatMap(picturesOf));
}

function isStored(elementName: string): boolean {
  return elementName === 'draw:image' || elementName === 'draw:object-ole';
}

/** Reads `draw:image`, which may carry text of its own, or `draw:object-ole`. */
function readStored(context: Context, files: Files, blocks: Block[]): void {
  const { xml } = context;
  const { name, depth } = xml;
  const address = xml.attribute('xlink:href');
  let stored = fileAt(context, address);
  const isMissing = !stored && pathOf(context, address) !== undefined;
  const isFirstPicture = name === 'draw:image' && !files.isPicture;
  while (xml.nextChild(depth)) {
    if (xml.name === 'office:binary-data') stored = readBinaryData(context);
    else if (isFirstPicture) readBlock(context, blocks);
  }
  if (name === 'draw:object-ole') {
    if (isMissing) context.file.faults.add('an embedded object is missing');
    files.object = stored;
    return;
  }
  if (isMissing && context.file.parts?.recovered) context.file.faults.add('a picture is missing');
  if (isFirstPicture) files.picture = undefined;
  files.isPicture = true;
  if (stored) files.picture = files.picture ? betterOf(files.picture, stored) : stored;
}

/** Of two renderings of one picture. An SVG may draw its letters as outlines, and nothing reads an SVM. */
function betterOf(first: StoredFile, second: StoredFile): StoredFile {
  return {
    name: first.name,
    path: first.path,
    async open() {
      const bytes = await first.open();
      const start = bytes.toString('latin1', 0, 1024);
      const isOfNoUse = start.includes('<svg') ? !bytes.includes('<text') : start.startsWith('VCLMTF');
      return isOfNoUse ? second.open() : bytes;
    },
  };
}

/** The picture with which a style fills a shape or a slide. */
export function fillOf(context: Context, style: Style): StoredFile | undefined {
  const image = style.fill === 'bitmap' ? context.styles.fillImage(style.fillImageName) : undefined;
  return typeof image === 'object' ? image : fileAt(context, image);
}

/** The formulas and controls of a group stay apart. */
function append(inlines: Inline[], more: Inline[]): void {
  if (inlines.at(-1)?.kind === 'text' && more[0]?.kind === 'text') inlines.push({ kind: 'text', text: ' ' });
  for (const inline of more) inlines.push(inline);
}

function picturesOf(block: Block): Inline[] {
  return 'content' in block ? block.content.filter((inline) => inline.kind === 'picture') : [];
}
