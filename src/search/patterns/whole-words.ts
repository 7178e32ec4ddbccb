import { unspacedLetter } from './letter-forms.js';
import type { Span } from '../query.js';

const maxCharacterBytes = 4;
/** `\w` in Unicode (UTS #18, annex C). */
const wordCharacter = /[\p{Alphabetic}\p{M}\p{Nd}\p{Pc}\p{Join_Control}]/u;

/** In a script without spaces, a word may end at any letter. `span` is in bytes. */
export function isWholeWord(bytes: Buffer, { start, end }: Span): boolean {
  const isEdge = (outer: string, inner: string): boolean =>
    !wordCharacter.test(outer) || unspacedLetter.test(outer + inner);
  return (
    isEdge(characterBefore(bytes, start), characterAt(bytes, start)) &&
    isEdge(characterAt(bytes, end), characterBefore(bytes, end))
  );
}

function characterAt(bytes: Buffer, offset: number): string {
  const [character = ''] = bytes.toString('utf8', offset, offset + maxCharacterBytes);
  return character;
}

function characterBefore(bytes: Buffer, offset: number): string {
  return Array.from(bytes.toString('utf8', Math.max(offset - maxCharacterBytes, 0), offset)).at(-1) ?? '';
}
