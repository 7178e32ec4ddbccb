// Says in a warning on which slide or sheet a picture or an object stands.
import type { Warning } from '../../document/errors.js';
import type { Block, Inline, Picture, TextDocument } from '../../document/model.js';

/** The numbers of slides, or the names of sheets. A word processor stores no pages, so its pictures have none. */
export type Positions = (number | string)[];

const maxPositionsNamed = 5;

/** A picture of a master stands on many slides. */
export function positionsIn({ body }: TextDocument): Map<Picture, Positions> {
  const positions = new Map<Picture, Positions>();
  for (const block of body) {
    if (block.kind !== 'page' && block.kind !== 'sheet') break;
    const blocks = block.kind === 'page' ? block.blocks.concat(block.notes ?? []) : block.blocks;
    for (const picture of blocks.flatMap(picturesIn)) {
      if (!positions.has(picture)) positions.set(picture, []);
      positions.get(picture)!.push(block.kind === 'page' ? block.number : block.name);
    }
  }
  return positions;
}

function picturesIn(item: Block | Inline): Picture[] {
  if (item.kind === 'picture') return [item];
  if (item.kind === 'table') return item.rows.flat().flatMap(({ blocks }) => blocks.flatMap(picturesIn));
  return 'content' in item ? item.content.flatMap(picturesIn) : [];
}

/** The warning as the holder's. The pages that it had were those of the picture or the object. */
export function located(warning: Warning, stated: Positions = []): Warning {
  const positions = [...new Set(stated)];
  const pages = positions.filter((position) => typeof position === 'number').sort((a, b) => a - b);
  if (positions.length === 0) return { ...warning, pages: undefined };
  const names = pages.length > 0 ? pages : positions.map((name) => `"${name}"`);
  const noun = (pages.length > 0 ? 'slide' : 'sheet') + (names.length > 1 ? 's' : '');
  const others = names.length > maxPositionsNamed ? ` and ${names.length - maxPositionsNamed} more` : '';
  const phrase = ` on ${noun} ${names.slice(0, maxPositionsNamed).join(', ')}${others}`;
  // After the thing that the first sentence is about, or else at its end.
  const message = warning.message.replace(
    /\b(?:a picture|the file)\b|(?=\.(?: |$))/i,
    (subject) => subject + phrase,
  );
  return { ...warning, message, pages: pages.length > 0 ? pages : undefined };
}
