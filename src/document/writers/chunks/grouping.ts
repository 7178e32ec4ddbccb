// Cuts a row of texts into groups of a bounded size, so that an edit moves no cut but those around it.
// Filling each group in turn would not do: one longer paragraph would shift every later group.

/** A text's start decides how good a place for a cut lies before it, so an edit further in leaves that as it is. */
const tellingLength = 24;

/** From `start` up to, and not with, `end`. */
export interface Group {
  start: number;
  end: number;
}

/** A group is cut at its best place until it fits, or is one text. `gapLength` stands between two texts. */
export function groupsOf(texts: string[], maxLength: number, gapLength: number): Group[] {
  const offsets = [0];
  for (const text of texts) offsets.push(offsets.at(-1)! + text.length + gapLength);
  const ranks = texts.map(rankOf);

  const groups: Group[] = [];
  const waiting: Group[] = texts.length > 0 ? [{ start: 0, end: texts.length }] : [];
  for (let group = waiting.pop(); group; group = waiting.pop()) {
    const { start, end } = group;
    if (end - start === 1 || offsets[end]! - offsets[start]! - gapLength <= maxLength) {
      groups.push(group);
      continue;
    }
    let cut = start + 1;
    for (let index = cut + 1; index < end; index++) if (ranks[index]! > ranks[cut]!) cut = index;
    waiting.push({ start: cut, end }, { start, end: cut });
  }
  return groups;
}

/** FNV-1a. Among texts that start alike the roundest index wins, which cuts them in halves. */
function rankOf(text: string, index: number): number {
  let hash = 0x811c9dc5;
  for (let at = 0; at < Math.min(text.length, tellingLength); at++)
    hash = Math.imul(hash ^ text.charCodeAt(at), 0x01000193);
  const roundness = 32 - Math.clz32(index & -index);
  return (hash >>> 0) * 64 + roundness;
}
