// Tells a scanned page by the size and place of its pictures alone.
import type { Box, PageFacts, PlacedPicture } from '../source.js';
import { areaOf, boxOfPage, intersectionOf, widened } from './cover.js';
import type { Suspects } from './suspects.js';

/** A picture of this share is the page itself. */
const minShareOfScannedPage = 0.5;
const marginShare = 0.15;
/** A stamp of a few words covers less of a page than this, and the text of a cover or a slide mostly more. */
const maxStampedShare = 0.01;

export function isScannedPage(box: Box, facts: PageFacts, suspects: Suspects): boolean {
  if (!suspects.isBare || areaOf(box) < minShareOfScannedPage * facts.width * facts.height) return false;
  // Stamps keep to the margins. The words of a slide, over its background, do not.
  return suspects.cover.shareOf(middleOf(facts), 'any') === 0;
}

/** For when OCR is off, and so nothing is decoded. A photograph that fills a page by itself passes for a scan. */
export function mayBeScan(facts: PageFacts, suspects: Suspects): boolean {
  // A slip may be much smaller than the page that it was scanned onto.
  if (suspects.outlines.length > 0 || suspects.hasNoText) return true;
  const page = boxOfPage(facts);
  // A scan may be cut into strips or tiles.
  const pieces = [
    ...suspects.pictures.filter((each) => isUncovered(each, facts, suspects)),
    ...suspects.tiles,
  ];
  const area = pieces.reduce((sum, box) => sum + areaOf(intersectionOf(box, page)), 0);
  return area >= minShareOfScannedPage * areaOf(page);
}

function isUncovered(picture: PlacedPicture, facts: PageFacts, { cover, isBare }: Suspects): boolean {
  // Only a scanner fills a page with pure black and white.
  if (isBare && picture.image?.bitsPerComponent === 1) return true;
  const middle = intersectionOf(picture, middleOf(facts));
  if (areaOf(middle) === 0 || cover.shareOf(middle, 'any') === 0) return true;
  // A watermark or a stamp may lie across a sheet of paper, which is upright as a slide is not.
  return isBare && facts.width < facts.height && cover.shareOf(middle, 'small') < maxStampedShare;
}

function middleOf(facts: PageFacts): Box {
  return widened(boxOfPage(facts), -marginShare * Math.min(facts.width, facts.height));
}
