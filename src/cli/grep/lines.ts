// Hits as lines of output, in the manner of ripgrep.
import type { Hit, Line, Place, Span } from '../../search/query.js';
import { paint, printable, type Style } from '../terminal.js';

function painted(style: Style, text: string): string {
  return paint(process.stdout, style, text);
}

export function paintPath(path: string): string {
  return painted('magenta', printable(path));
}

/** Such as `part old.zip/invoice.pdf` and `page 3`. */
function labelsOf(place: Partial<Place>): string[] {
  const named = (['part', 'sheet', 'page'] as const).filter((name) => place[name]);
  return named.map((name) => `${name} ${printable(String(place[name]))}`);
}

/** A terminal gets a heading for each document, and a pipe gets the path on every line. No line comes twice. */
export class HitPrinter {
  private readonly hasHeadings = process.stdout.isTTY === true;
  private output = '';
  private path?: string;
  private lastLine = 0;
  /** Held back, because the next hit may be among these lines. */
  private waiting: Line[] = [];

  constructor(private readonly hasContext: boolean) {}

  format(hits: Hit[]): string {
    for (const hit of hits) {
      const isSamePath = hit.path === this.path;
      this.addContext(this.waiting.filter(({ line }) => !isSamePath || line < hit.line));
      if (!isSamePath) this.startDocument(hit.path);
      this.addContext(hit.before ?? []);
      this.addLine(hit, ':', markedText(hit.text, hit.matches));
      this.waiting = hit.after ?? [];
    }
    return this.takeOutput();
  }

  finish(): string {
    this.addContext(this.waiting);
    return this.takeOutput();
  }

  private takeOutput(): string {
    const { output } = this;
    this.output = '';
    return output;
  }

  private startDocument(path: string): void {
    const isFirst = this.path === undefined;
    if (this.hasHeadings) this.output += `${isFirst ? '' : '\n'}${paintPath(path)}\n`;
    else if (this.hasContext && !isFirst) this.output += '--\n';
    this.path = path;
    this.lastLine = 0;
  }

  private addContext(lines: Line[]): void {
    for (const line of lines) {
      if (line.line > this.lastLine) this.addLine(line, '-', printable(line.text));
    }
  }

  private addLine({ line, ...place }: Line, separator: string, text: string): void {
    if (this.hasContext && this.lastLine > 0 && line > this.lastLine + 1) this.output += '--\n';
    const path = this.hasHeadings ? [] : [paintPath(this.path ?? '')];
    const placeFields = labelsOf(place).map((label) => painted('cyan', label));
    this.output += `${[...path, painted('green', String(line)), ...placeFields, text].join(separator)}\n`;
    this.lastLine = line;
  }
}

function markedText(text: string, matches: Span[]): string {
  let marked = '';
  let copiedTo = 0;
  for (const { start, end } of matches) {
    marked += printable(text.slice(copiedTo, start)) + painted('match', printable(text.slice(start, end)));
    copiedTo = end;
  }
  return marked + printable(text.slice(copiedTo));
}
