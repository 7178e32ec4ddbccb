// Gives a large initial that was drawn apart from its paragraph back to the word that it opens.
import { changed, shifted, type Piece } from '../piece.js';
import { dropCapScale } from '../words/runs.js';

/** A page with more large single letters is an alphabet or a chart. */
const maxInitials = 20;
/** The lines beside an initial start within this many of their em from it. */
const maxGap = 1.5;
/** They stand up to its top, in its em, and a little below its baseline, in theirs. */
const maxRise = 0.75;
const maxDrop = 0.6;

export function settleInitials(pieces: Piece[]): Piece[] {
  const joined = joinInitials(pieces);
  const opened = joined.filter(({ hasInitial }) => hasInitial);
  if (opened.length === 0) return joined;
  const words = opened.slice(0, maxInitials).filter((line) => isWordOfItsOwn(line, joined));
  return joined.map((line) => (words.includes(line) ? withInserted(line, 1, ' ') : line));
}

/** An initial stands as close to the next word as to the rest of its own, so the page's other words decide. */
function isWordOfItsOwn(line: Piece, pieces: Piece[]): boolean {
  const [whole, rest] = /^[AIOÀ](\p{L}+)/u.exec(line.text) ?? [];
  if (whole === undefined || rest === undefined) return false;
  const text = pieces
    .map((piece) => (piece === line ? piece.text.slice(whole.length) : piece.text))
    .join(' ');
  const words = new Set(text.toLowerCase().match(/\p{L}+/gu));
  return rest.length > 2 && words.has(rest.toLowerCase()) && !words.has(whole.toLowerCase());
}

function withInserted(line: Piece, offset: number, inserted: string): Piece {
  const text = line.text.slice(0, offset) + inserted + line.text.slice(offset);
  return changed(line, { text, links: shifted(line.links, inserted.length) });
}

function joinInitials(pieces: Piece[]): Piece[] {
  const letters = pieces.filter(({ text }) => text.length <= 2 && /^["“‘«„]?\p{Lu}$/u.test(text));
  if (letters.length === 0 || letters.length > maxInitials) return pieces;
  const taken = new Set<Piece>();
  const opened = new Map<Piece, Piece>();
  for (const initial of letters) {
    const lines = pieces.filter((line) => standsBeside(initial, line));
    if (lines.length < 2) continue;
    const first = lines.reduce((a, b) => (b.baseline < a.baseline ? b : a));
    // A large letter may also head a part of an index, or label a paragraph.
    if (!/^(?:\p{Ll}|\p{Lu}{2}|['’]|\p{Lu} )/u.test(first.text)) continue;
    opened.set(
      first,
      changed(withInserted(first, 0, initial.text), { hasInitial: true, left: initial.left }),
    );
    taken.add(initial);
  }
  return pieces.filter((piece) => !taken.has(piece)).map((piece) => opened.get(piece) ?? piece);
}

function standsBeside(initial: Piece, line: Piece): boolean {
  const rise = initial.baseline - line.baseline;
  return (
    initial.size > dropCapScale * line.size &&
    Math.abs(line.left - initial.right) < maxGap * line.size &&
    rise > -maxDrop * line.size &&
    rise < maxRise * initial.size
  );
}
