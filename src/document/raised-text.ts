// Plain text cannot raise a character, so a note mark or an exponent would run into the word or number beside it.

/** Enough of the text on either side to tell a word from a symbol. */
export const raisedContextLength = 4;

const signedNumber = /^[-+−–] ?[\d.,/]+$/;
const usualExponent = /^(?:\d+|[ijknx](?:[-+−]\d+)?)$/;
/** Other numbers, such as years and amounts, bear note marks far more often than powers. */
const usualBase = /(?:^|[^\d.,\p{L}])(?:10|\d)$/u;
/** People type `x2` and `m2` without a space. */
const variableOrUnit = /(?:^|\P{L})(?:\p{LC}|[kcdmµμn]m|ft|yd)$/u;
const endOfWord = /[\p{L}\p{M}\d.,;:!?%”"’]$|[\p{L}\d]{3}[)\]]$/u;
const letterMark = /^(?:[a-z](?:,[a-z\d])*|[ivx]{2,4})\)?$/;

/** What stands between a raised text and the text before it: `Freeman 1`, `10^−5`, `1st`. */
export function signBeforeRaised(before: string, raised: string): '' | ' ' | '^' {
  if (signedNumber.test(raised)) return /[\p{L}\d)]$/u.test(before) ? '^' : '';
  if (usualExponent.test(raised) && usualBase.test(before)) return '^';
  return isNoteMark(before, raised) ? ' ' : '';
}

/** What stands between a raised text and the text after it: `1 Department`, `14C`. */
export function signAfterRaised(before: string, raised: string, after: string): '' | ' ' {
  if (/\d$/.test(raised) && /^\d/.test(after)) return ' ';
  const opensNote = before.trim() === '' || before.endsWith(' ');
  const isMark = isNoteMark(before, raised) || (opensNote && /^(?:[\d,]+|[a-z])$/.test(raised));
  return isMark && /^\p{L}(?:\p{L}{2}|\p{Ll}? \p{L})/u.test(after) && /[\p{L}\d]$/u.test(raised) ? ' ' : '';
}

function isNoteMark(before: string, raised: string): boolean {
  // A number that ends in a sign is the charge of an ion.
  if (/^\d/.test(raised))
    return !/[-+−]$/.test(raised) && !variableOrUnit.test(before) && endOfWord.test(before);
  if (raised === 'TM') return /[\p{L}\d]$/u.test(before);
  // A single e, o or a ends an ordinal in French, Spanish and Italian.
  return (
    letterMark.test(raised) && (/\p{Ll}{3}$/u.test(before) || (/\d$/.test(before) && !/^[eoa]$/.test(raised)))
  );
}

/** A raised text with what sets it apart on either side. */
export function raisedInLine(before: string, raised: string, after: string): string {
  const start = before.slice(-raisedContextLength);
  const mark = raised.trim();
  const opening = /^\s/.test(raised) ? '' : signBeforeRaised(start, mark);
  return opening + raised + (/\s$/.test(raised) ? '' : signAfterRaised(start, mark, after));
}
