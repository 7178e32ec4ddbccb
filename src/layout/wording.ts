// What the characters at the ends of a line say about its place in a paragraph.

const unspacedScripts =
  '\\u0e00-\\u0eff\\u2e80-\\u30ff\\u3190-\\u9fff\\uf900-\\ufaff\\uff00-\\uff9f\\u{20000}-\\u{3ffff}';
const unspacedStart = new RegExp(`^[${unspacedScripts}]`, 'u');
const unspacedEnd = new RegExp(`[${unspacedScripts}]$`, 'u');

/** The private use area is where symbol fonts keep their bullets. */
const bullets = '•◦▪▫■□●○‣⁃∙·◆◇♦❖►▶▸➢➤➔✓✔★⚫⦁⬥⬧⬩◼◾❑❒\\ue000-\\uf8ff\\u{1f780}-\\u{1f8ff}';
const numbers = '\\d{1,3}(?:\\.\\d{1,3})*|[a-zA-Z]|[ivx]{2,5}|[IVX]{2,5}';
const label = `[-–—*${bullets}]|(?:${numbers})[.)]|\\((?:${numbers})\\)|\\[\\d{1,3}\\]`;
/** `2.1 The tenant`, but not `3.5 GHz`. */
const clauseNumber = '\\d{1,2}(?:\\.\\d{1,2})+(?= ["“]?\\p{Lu}(?:[\\p{Ll} ]|\\p{Lu}{3}))';
const leadingLabel = new RegExp(`^(?:(?:${label})(?= )|${clauseNumber}|[•◦▪■●])`, 'u');
const wholeLabel = new RegExp(`^(?:${label}|o)$`, 'u');
const wholeBullet = new RegExp(`^[${bullets}]$`, 'u');

/** The end of a sentence may be followed by two of these. */
const maxClosingMarks = 2;
const closingMarks = `"'”’»)]」』）`;

/** A pattern for the end of a line is tried at each of its places, so it is given only this many. */
const endLength = 14;

function endOf(text: string): string {
  return text.slice(-endLength);
}

/** The bullet or number with which a list item would start. */
export function labelOf(text: string): string | undefined {
  return leadingLabel.exec(text)?.[0];
}

export function isLabel(text: string): boolean {
  return wholeLabel.test(text);
}

export function isBullet(text: string): boolean {
  return wholeBullet.test(text);
}

/** A number, an amount or a date in digits. */
export function isFigure(text: string): boolean {
  return /^[^\p{L}\d]*\d\P{L}*$/u.test(text);
}

export function startsInLowerCase(text: string): boolean {
  const first = text.charCodeAt(0);
  return first < 0x80 ? first >= 0x61 && first <= 0x7a : /^\p{Ll}/u.test(text);
}

export function endsSentence(text: string): boolean {
  let last = text.length - 1;
  while (last > 0 && last >= text.length - maxClosingMarks && closingMarks.includes(text[last]!)) last--;
  return '.!?:。！？：؟।'.includes(text[last]!);
}

export function endsInSplitWord(text: string): boolean {
  return text.endsWith('-') && /[\p{L}\p{M}\d]-$/u.test(endOf(text));
}

/** Chinese, Japanese, Thai and Lao put no spaces between words. */
export function startsUnspaced(text: string): boolean {
  return text.charCodeAt(0) >= 0xe00 && unspacedStart.test(text);
}

export function endsUnspaced(text: string): boolean {
  return text.charCodeAt(text.length - 1) >= 0xe00 && unspacedEnd.test(endOf(text));
}

/** An entry of a table of contents: dots lead to a page number. */
export function hasLeader(text: string): boolean {
  const last = text.charCodeAt(text.length - 1);
  // Lower-case letters end most lines, and only Roman numerals among them end an entry.
  if (last >= 0x61 && !'ivx'.includes(text.at(-1)!)) return false;
  return /(?:[.·…_] ?){4}\s?[\w-]{1,6}$/.test(endOf(text));
}

/** No paragraph or cell ends like this. */
export function endsOpen(text: string): boolean {
  return endsInSplitWord(text) || / (?:the|of|and|an?|to|for|in|by|with|or|from|&)$/.test(endOf(text));
}

/** No line starts so, unless the word before it was replaced by a text that stands on the line above. */
export function startsWithStop(text: string): boolean {
  return text.charCodeAt(0) < 0x41 && /^[,;.)](?: [^.]|$)/.test(text);
}

/** The sentence plainly goes on from one line to the next. */
export function runsOn(upper: string, lower: string): boolean {
  return (startsInLowerCase(lower) || startsWithStop(lower)) && !endsSentence(upper);
}
