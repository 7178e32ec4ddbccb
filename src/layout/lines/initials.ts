// Gives a large initial that was drawn apart from its paragraph back to the word that it opens.
import { shifted, type Piece } from '../piece.js';
import { dropCapScale } from '../words/runs.js';

/** A page with more large single letters is an alphabet or a chart. */
const maxInitials = 20;

export function settleInitials(pieces: Piece[]): Piece[] {
  const joined = joinInitials(pieces);
  const opened = joined.filter(({ hasInitial }) => hasInitial);
  for (const line of opened.slice(0, maxInitials)) if (isWordOfItsOwn(line, joined)) insert(line, 1, ' ');
  return joined;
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

function insert(line: Piece, offset: number, text: string): void {
  line.text = line.text.slice(0, offset) + text + line.text.slice(offset);
  line.links = shifted(line.links, text.length);
}

function joinInitials(pieces: Piece[]): Piece[] {
  const letters = pieces.filter(({ text }) => text.length <= 2 && /^["“‘«„]?\p{Lu}$/u.test(text));
  if (letters.length === 0 || letters.length > maxInitials) return pieces;
  const joined = new Set<Piece>();
  for (const initial of letters) {
    const lines = pieces.filter((line) => standsBeside(initial, line));
    if (lines.length < 2) continue;
    const first = lines.reduce((a, b) => (b.baseline < a.baseline ? b : a));
    // A large letter may also head a part of an index, or label a paragraph.
    if (!/^(?:\p{Ll}|\p{Lu}{2}|['’]|\p{Lu} )/u.test(first.text)) continue;
    insert(first, 0, initial.text);
    first.hasInitial = true;
    first.left = initial.left;
    joined.add(initial);
  }
  return pieces.filter((piece) => !joined.has(piece));
}

function standsBeside(initial: Piece, line: Piece): boolean {
  const rise = initial.baseline - line.baseline;
  return (
    initial.size > dropCapScale * line.size &&
    Math.abs(line.left - initial.right) < 1.5 * line.size &&
    rise > -0.6 * line.size &&
    rise < 0.75 * initial.size
  );
}
