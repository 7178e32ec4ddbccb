// The EQ field (ECMA-376 5th edition, part 4, §14.10.4.6): old equations, and ruby in DOC and RTF.
import { limits, tooLarge } from '../../../document/limits.js';
import { fraction, grouped, largeOperator, matrix, root } from '../equations/linear-math.js';

/** `\* jc2`, `\* "Font:MS Mincho"` */
const formatSwitches = /\\\*\s*(?:"[^"]*"|[^\s\\]+)\s*/g;
/** An instruction with its options, up to the bracket that opens its arguments: `\b\lc\{ (` */
const instruction = /\\([abdfilorsx])((?:\s*\\(?:[lrbfv]c\s*\\.|[a-z]{2}(?:\s*-?\d+)?)){0,16})\s*\(/iy;
const closers: Record<string, string> = { '(': ')', '[': ']', '{': '}', '<': '>' };

/** The linear form of the code that follows `EQ`. */
export function equationFieldText(code: string): string {
  return new EquationParser(code.replace(formatSwitches, '')).sequence(0).trim();
}

class EquationParser {
  private readonly code: string;
  private position = 0;

  constructor(code: string) {
    this.code = code;
  }

  /** Reads to the end of an argument, or at depth 0 of the code. */
  sequence(depth: number): string {
    if (depth > limits.maxNesting) throw tooLarge('maxNesting');
    let text = '';
    let openBrackets = 0;
    while (this.position < this.code.length) {
      const character = this.code.charAt(this.position);
      // The separator is a comma or a semicolon, by the author's locale.
      if (depth > 0 && openBrackets === 0 && ',;)'.includes(character)) break;
      if (character === '\\') {
        text += this.escaped(depth);
        continue;
      }
      if (character === '(') openBrackets++;
      if (character === ')') openBrackets--;
      text += character;
      this.position++;
    }
    return text;
  }

  private escaped(depth: number): string {
    instruction.lastIndex = this.position;
    const match = instruction.exec(this.code);
    if (!match) {
      this.position += 2;
      return this.code.charAt(this.position - 1);
    }
    this.position = instruction.lastIndex;
    const parts: string[] = [];
    do parts.push(this.sequence(depth + 1));
    while (/[,;]/.test(this.code.charAt(this.position++)));
    return linearForm((match[1] ?? '').toLowerCase(), match[2] ?? '', parts);
  }
}

function linearForm(name: string, options: string, parts: string[]): string {
  const [first = '', second = '', third = ''] = parts;
  switch (name) {
    case 'a':
      return matrix(rowsOf(parts, Number(/\\co\s*(\d+)/i.exec(options)?.[1]) || 1));
    case 'b':
      return bracketed(parts.join(','), options);
    case 'f':
      return fraction(first, second);
    case 'i':
      return largeOperator(operatorOf(options), first, second, third);
    case 'l':
      return parts.join(',');
    case 'o':
      return overstruck(parts);
    case 'r':
      return parts.length > 1 ? root(second, first) : root(first);
    case 's':
      if (/\\up/i.test(options)) return `^${grouped(parts.join(','))}`;
      return /\\do/i.test(options) ? `_${grouped(parts.join(','))}` : parts.join(' ');
    default:
      return parts.join('');
  }
}

function rowsOf(cells: string[], columnCount: number): string[][] {
  const rows: string[][] = [];
  for (let start = 0; start < cells.length; start += columnCount) {
    rows.push(cells.slice(start, start + columnCount));
  }
  return rows;
}

function bracketed(text: string, options: string): string {
  const [left, right, both] = [/\\lc\s*\\(.)/i, /\\rc\s*\\(.)/i, /\\bc\s*\\(.)/i].map(
    (option) => option.exec(options)?.[1],
  );
  if (both) return both + text + (closers[both] ?? both);
  return left || right ? (left ?? '') + text + (right ?? '') : `(${text})`;
}

function operatorOf(options: string): string {
  if (/\\su/i.test(options)) return '∑';
  if (/\\pr/i.test(options)) return '∏';
  return /\\[fv]c\s*\\(.)/i.exec(options)?.[1] ?? '∫';
}

/** Ruby is a raised part over its base. Where all parts are shifted, they are characters set in two rows. */
function overstruck(parts: string[]): string {
  const bases = parts.filter((part) => !/^\s*[\^_]./.test(part));
  if (bases.length > 0) return bases.join('');
  return parts.map((part) => part.trim().replace(/^[\^_]\(?|\)$/g, '')).join('');
}
