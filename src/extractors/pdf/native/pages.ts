// The page tree, and the geometry of a page (ISO 32000-1, §7.7.3).
import { corrupt } from '../../../document/errors.js';
import { limits, tooLarge } from '../../../document/limits.js';
import { type Box, boxOf, hasArea, Matrix } from './content/matrix.js';
import { Dictionary, type PdfObject } from './file/objects.js';
import { type PdfFile, unlessDamaged } from './file/pdf-file.js';

const inheritedKeys = ['Resources', 'MediaBox', 'CropBox', 'Rotate'];
const usLetter = boxOf([0, 0, 612, 792]);

/** The pages in order, each with the entries that it inherits. A page that is lost is undefined. */
export function listPages(file: PdfFile): (Dictionary | undefined)[] {
  const pages: (Dictionary | undefined)[] = [];
  const branches = new Set<Dictionary>();
  const visit = (item: PdfObject | undefined, parent: Dictionary | undefined, depth: number): void => {
    if (depth > limits.maxNesting) throw tooLarge('maxNesting');
    const node = unlessDamaged(() => file.resolve(item));
    if (!(node instanceof Dictionary)) return void pages.push(undefined);
    inherit(node, parent);
    const kids = node.get('Kids');
    if (!Array.isArray(kids)) return void pages.push(isPage(node) ? node : undefined);
    if (branches.has(node)) throw corrupt('its pages refer to each other in a loop');
    branches.add(node);
    for (const kid of kids) visit(kid, node, depth + 1);
  };
  visit(file.catalog?.entries.get('Pages'), undefined, 0);
  if (pages.some(Boolean)) return pages;
  // A file that is cut short may have lost the tree and kept its pages. More may have followed them.
  const found = file.findAll('Page');
  if (found.length === 0) throw corrupt('it has no pages');
  for (const page of found) inherit(page, page.dictionary('Parent'));
  return [...found, undefined];
}

function isPage(node: Dictionary): boolean {
  return node.name('Type') === 'Page' || node.entries.has('Contents');
}

function inherit(node: Dictionary, parent: Dictionary | undefined): void {
  for (const key of inheritedKeys) {
    const value = parent?.entries.get(key);
    if (value !== undefined && (node.entries.get(key) ?? null) === null) node.entries.set(key, value);
  }
}

export interface PageView {
  /** From user space to points from the top left corner of the page as it is shown. */
  toPage: Matrix;
  width: number;
  height: number;
  isSizeGuessed: boolean;
}

export function viewOf(page: Dictionary | undefined): PageView {
  const box = page ? visibleBox(page) : usLetter;
  const quarterTurns = Math.round((page?.number('Rotate') ?? 0) / 90) & 3;
  const unit = Math.abs(page?.number('UserUnit') || 1);
  const cosine = unit * [1, 0, -1, 0][quarterTurns]!;
  const sine = unit * [0, 1, 0, -1][quarterTurns]!;
  // The page turns clockwise, and y is flipped to grow downwards.
  const toPage = new Matrix().set(cosine, sine, sine, -cosine, 0, 0);
  const shown = toPage.mapBox(box);
  toPage.e = -shown.minX;
  toPage.f = -shown.minY;
  const isSizeGuessed = !page || !hasArea(boxOf(page.numbers('MediaBox')));
  return { toPage, width: shown.maxX - shown.minX, height: shown.maxY - shown.minY, isSizeGuessed };
}

function visibleBox(page: Dictionary): Box {
  const stated = boxOf(page.numbers('MediaBox'));
  const media = hasArea(stated) ? stated : usLetter;
  const crop = boxOf(page.numbers('CropBox'));
  const shared = {
    minX: Math.max(media.minX, crop.minX),
    minY: Math.max(media.minY, crop.minY),
    maxX: Math.min(media.maxX, crop.maxX),
    maxY: Math.min(media.maxY, crop.maxY),
  };
  return hasArea(shared) ? shared : media;
}
