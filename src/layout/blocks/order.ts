// Reading order. The drawing order stands, unless the places of the regions speak against it.
import { flatMap, mapped } from '../lists.js';
import { ascending, sortedBy } from '../sorting.js';
import { overlapOf, widthOf } from '../piece.js';
import type { Region } from './regions.js';

/** Comparing all pairs is for pages of text. Among the labels of a map, the drawing order is as good as any. */
const maxComparedRegions = 250;
const maxBandsBack = 64;
/** In em: how far the ink of one region may reach into the next below, and two single lines may be out of level. */
const maxInkOverlap = 0.2;
const maxLevelShift = 0.5;
/** A region precedes one below it that shares this much of the narrower one's width. */
const minSharedWidth = 0.3;
/** In em. Narrower stacks may be vertical writing, which goes from right to left. */
const minStackWidth = 6;

/** A strip across the page, with the places of its regions in the drawing order. */
interface Band {
  members: number[];
  first: number;
  last: number;
}

export function inReadingOrder(regions: Region[]): Region[] {
  if (regions.every((region, index) => index === 0 || region.top >= regions[index - 1]!.bottom))
    return regions;
  return flatMap(uniteInterleaved(bandsOf(regions)), ({ members }) =>
    orderWithinBand(mapped(ascending(members), (index) => regions[index]!)),
  );
}

/** Cuts the page wherever white space runs right across it. */
function bandsOf(regions: Region[]): Band[] {
  const bands: Band[] = [];
  const fromTop = sortedBy(
    mapped(regions, (_, index) => index),
    (index) => regions[index]!.top,
  );
  let bottom = -Infinity;
  for (const index of fromTop) {
    const region = regions[index]!;
    if (region.top >= bottom || bands.length === 0) bands.push({ members: [], first: index, last: index });
    addMember(bands.at(-1)!, index);
    bottom = Math.max(bottom, region.bottom);
  }
  return bands;
}

function addMember(band: Band, index: number): void {
  band.members.push(index);
  band.first = Math.min(band.first, index);
  band.last = Math.max(band.last, index);
}

/** Where the drawing goes back and forth between bands, the cut was a gap that columns happen to share. */
function uniteInterleaved(bands: Band[]): Band[] {
  const united: Band[] = [];
  for (const band of bands) {
    let target = Math.max(united.length - maxBandsBack, 0);
    while (
      target < united.length &&
      (united[target]!.last < band.first || united[target]!.first > band.last)
    ) {
      target++;
    }
    united.push(band);
    for (const lower of united.splice(target + 1)) {
      for (const index of lower.members) addMember(united[target]!, index);
    }
  }
  return united;
}

/** Goes round the regions in drawing order, and takes each once all that must precede it are taken. */
function orderWithinBand(regions: Region[]): Region[] {
  const count = regions.length;
  if (count === 1 || count > maxComparedRegions) return regions;
  const waits = mapped(regions, () => 0);
  const followers = mapped(regions, (region) => {
    const indexes: number[] = [];
    for (let index = 0; index < count; index++) {
      if (!mustPrecede(region, regions[index]!)) continue;
      indexes.push(index);
      waits[index]!++;
    }
    return indexes;
  });

  const ordered: Region[] = [];
  let next = 0;
  while (ordered.length < count) {
    next = waits.indexOf(0, next);
    if (next < 0) next = waits.indexOf(0);
    // Only a circle of demands is left.
    if (next < 0) next = waits.findIndex((wait) => wait > 0);
    waits[next] = -1;
    for (const index of followers[next]!) waits[index]!--;
    ordered.push(regions[next]!);
  }
  return ordered;
}

function mustPrecede(a: Region, b: Region): boolean {
  if (a === b) return false;
  const { size } = a.cells[0]![0]!;
  if (a.bottom <= b.top + maxInkOverlap * size)
    return overlapOf(a, b) > minSharedWidth * Math.min(widthOf(a), widthOf(b));
  if (a.right > b.left || b.bottom <= a.top) return false;
  const aLines = a.cells[0]!.length;
  const bLines = b.cells[0]!.length;
  if (aLines === 1 && bLines === 1) return Math.abs(a.top - b.top) < maxLevelShift * size;
  return aLines > 1 && bLines > 1 && Math.min(widthOf(a), widthOf(b)) > minStackWidth * size;
}
