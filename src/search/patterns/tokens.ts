// Splits a pattern in the syntax of Rust's regex crate just far enough to tell what stands for itself.
// Whether a pattern is valid is left to ripgrep.

export type Token =
  | { kind: 'literal'; source: string }
  /** A bracketed class, `.`, or an escape such as `\s`: one character out of many. */
  | { kind: 'class'; source: string }
  | { kind: 'repetition'; source: string }
  /** `|`, or the opening of a group. */
  | { kind: 'branch'; source: string }
  | { kind: 'other'; source: string };

const escapedLiteral = /\\[ -/:;=?@[-`{-~]/y;

const syntax: [Token['kind'], RegExp][] = [
  ['class', /\.|\\[dDsSwW]|\\[pP](?:\{[^}]*\}|.)/uy],
  ['other', /\\[xuUb]\{[^}]*\}|\\x\w{2}|\\u\w{4}|\\U\w{8}|\\.?|\(\?[\w-]*\)|[)^$]/uy],
  ['repetition', /[*+?]|\{[^}]*\}?/y],
  ['branch', /\||\((?:\?(?:P?<[^>=!]*>|[\w-]*:))?/y],
];

function matchAt(expression: RegExp, text: string, index: number): string | undefined {
  expression.lastIndex = index;
  return expression.exec(text)?.[0];
}

export function literalTokens(text: string): Token[] {
  return Array.from(text, (source) => ({ kind: 'literal', source }));
}

export function tokenize(pattern: string): Token[] {
  const tokens: Token[] = [];
  for (let index = 0; index < pattern.length;) {
    const escaped = matchAt(escapedLiteral, pattern, index);
    const token: Token = escaped ? { kind: 'literal', source: escaped.slice(1) } : tokenAt(pattern, index);
    tokens.push(token);
    index += (escaped ?? token.source).length;
  }
  return tokens;
}

function tokenAt(pattern: string, index: number): Token {
  if (pattern[index] === '[') return bracketedClassAt(pattern, index);
  for (const [kind, expression] of syntax) {
    const source = matchAt(expression, pattern, index);
    if (source) return { kind, source };
  }
  return { kind: 'literal', source: String.fromCodePoint(pattern.codePointAt(index) ?? 0) };
}

/** Classes nest, and a `]` that comes first in one is a member. */
const classPart = /\[:\^?[a-z]+:\]|\[\^?\]?|\\?./suy;

function bracketedClassAt(pattern: string, start: number): Token {
  let index = start + (matchAt(/\[\^?\]?/y, pattern, start)?.length ?? 1);
  let depth = 1;
  while (depth > 0 && index < pattern.length) {
    const part = matchAt(classPart, pattern, index) ?? pattern.slice(index);
    if (part === ']') depth -= 1;
    else if (part.startsWith('[') && !part.startsWith('[:')) depth += 1;
    index += part.length;
  }
  return { kind: depth === 0 ? 'class' : 'other', source: pattern.slice(start, index) };
}

/** The characters that a plain class names one by one, as `[- ]` does. None for a negated or nested class. */
export function membersOf(source: string): string[] {
  if (!/^\[[^^]/.test(source) || /.\[|&&|--|~~|\\[pPxuU]/.test(source)) return [];
  const items = source.slice(1, -1).match(/\\?.(?:-\\?.)?/gu) ?? [];
  return items.filter((item) => /^(?:.|\\\W)$/u.test(item)).map((item) => item.replace(/^\\/, ''));
}

export function escapeCharacter(character: string): string {
  return /[\\.+*?()|[\]{}^$#&~-]/.test(character) ? `\\${character}` : character;
}
