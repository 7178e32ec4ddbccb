// Finds, without decoding anything, the places of a page that may show words which its text lacks.
import { hasRoomForWords } from '../../../document/picture-size.js';
import type { Glyphs } from '../../../layout/glyphs.js';
import type { Box, PageFacts, PlacedPicture } from '../source.js';
import { areaOf, boxOfPage, Cover, intersectionOf } from './cover.js';

export interface Suspects {
  pictures: PlacedPicture[];
  /** These two only a drawing of the page shows whole: the small pieces of a scan, and letters as outlines. */
  tiles: Box[];
  outlines: Box[];
  cover: Cover;
  /** There is no more text than a stamp or a page number has. */
  isBare: boolean;
  hasNoText: boolean;
}

/** A court's header and a Bates number together stay below this. */
const maxStampGlyphs = 400;
/** The share of the page that a picture must take, on a bare page and on one with text. */
const minShare = { bare: 0.01, withText: 0.04 };
/** Text covers about a quarter of a page of prose. A picture under this much is a background, or has been read. */
const maxCoveredShare = 0.1;
const minTiledShare = 0.25;
const minTiles = 4;
/** On a page with no words of its own, and on one where a logo or the labels of a chart are likelier. */
const minOutlines = { wordless: 24, withText: 70 };
/** A page number. */
const maxWordlessGlyphs = 20;

export function findSuspects(facts: PageFacts, glyphs: Glyphs): Suspects | undefined {
  const { pictures = [], contours = [] } = facts;
  const enoughOutlines = glyphs.count <= maxWordlessGlyphs ? minOutlines.wordless : minOutlines.withText;
  if (pictures.length === 0 && contours.length < enoughOutlines) return undefined;
  const page = boxOfPage(facts);
  const shareOf = (box: Box): number => areaOf(intersectionOf(box, page)) / areaOf(page);
  const isBare = glyphs.count <= maxStampGlyphs;
  const isLarge = (picture: PlacedPicture): boolean =>
    shareOf(picture) >= (isBare ? minShare.bare : minShare.withText) &&
    (!picture.image || hasRoomForWords(picture.image));
  const large = pictures.filter(isLarge);
  const small = isBare ? pictures.filter((picture) => !isLarge(picture)) : [];
  const isTiled =
    small.length >= minTiles && small.reduce((sum, box) => sum + shareOf(box), 0) >= minTiledShare;
  const letters = outlinedLetters(contours);
  if (large.length === 0 && !isTiled && letters.length < enoughOutlines) return undefined;

  const cover = new Cover(glyphs, facts);
  const uncoveredLetters = letters.filter((letter) => !cover.covers(letter));
  const suspects = {
    pictures: large.filter((picture) => isBare || cover.shareOf(picture, 'small') < maxCoveredShare),
    tiles: isTiled ? small : [],
    outlines: uncoveredLetters.length >= enoughOutlines ? uncoveredLetters : [],
    cover,
    isBare,
    hasNoText: glyphs.count === 0,
  };
  return suspects.pictures.length + suspects.tiles.length + suspects.outlines.length > 0
    ? suspects
    : undefined;
}

/** A word or two, with the holes of its letters. */
const minContoursInRow = 10;

/** Letters are drawn one beside the other and differ in size, unlike the dots of a chart. */
function outlinedLetters(contours: Box[]): Box[] {
  const letters: Box[] = [];
  for (let start = 0, end = 1; start < contours.length; start = end++) {
    while (end < contours.length && isBeside(contours[end - 1]!, contours[end]!)) end++;
    if (end - start < minContoursInRow) continue;
    const row = contours.slice(start, end);
    const widths = new Set(row.map(({ left, right }) => Math.round(10 * (right - left))));
    if (widths.size >= minContoursInRow / 2) for (const letter of row) letters.push(letter);
  }
  return letters;
}

function isBeside(a: Box, b: Box): boolean {
  const size = Math.max(a.right - a.left, a.bottom - a.top, b.right - b.left, b.bottom - b.top);
  const { left, top, right, bottom } = intersectionOf(a, b);
  const [gapX, gapY] = [left - right, top - bottom];
  return Math.max(gapX, gapY) < 2 * size && Math.min(gapX, gapY) < size / 2;
}
