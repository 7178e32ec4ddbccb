import { onlyText } from '../../../document/inlines.js';
import type { Inline } from '../../../document/model.js';
import { raisedInLine } from '../../../document/raised-text.js';

const space = 0x20;
const needsCollapsing = /[\t\n\r]| {2}/;
const whiteSpace = /[ \t\n\r]+/g;
const startsWithLayout = /^[ \t\r]*\n/;
const endsWithLayout = /\n[ \t\r]*$/;
const startsWithWord = /^[\p{L}\p{N}]/u;
const endsWithWord = /[\p{L}\p{N}]$/u;

/**
 * Collects a paragraph's content under the white-space rules of ODF 1.2 part 1, §6.1.2. White space
 * with a line end in it is the layout of the XML, never typed, so it also goes at the ends of a line.
 */
export class InlineBuilder {
  private readonly content: Inline[] = [];
  private text = '';
  /** Raised text waits for its end, and for the text that follows. */
  private raised = '';
  /** The text before `text`, where only the start or the end of a link parts them. */
  private textBeforeMark = '';
  /** White space that comes next collapses into what came before. */
  private isAfterSpace = true;
  private isAtLineStart = true;
  /** Layout that becomes a space if the line goes on. */
  private owesSpace = false;
  private isAfterControl = false;

  /** Applies the rules to character data, which need not be shown, and gives what is left of it. */
  collapse(data: string): string {
    if (!needsCollapsing.test(data)) return this.collapseTidy(data);
    const spaced = data.replace(whiteSpace, ' ');
    const dropsLayout = this.isAtLineStart && startsWithLayout.test(data);
    const text = this.collapseTidy(dropsLayout ? spaced.slice(1) : spaced);
    if (text === '' || !endsWithLayout.test(data)) return text;
    this.owesSpace = true;
    return text.slice(0, -1);
  }

  /** The same for data whose only white space is single spaces. */
  collapseTidy(data: string): string {
    const dropsSpace = (this.isAfterSpace || this.owesSpace) && data !== '' && data.charCodeAt(0) === space;
    const text = dropsSpace ? data.slice(1) : data;
    if (text === '') return '';
    this.isAfterSpace = text.charCodeAt(text.length - 1) === space;
    if (!this.owesSpace) return text;
    this.owesSpace = false;
    return ` ${text}`;
  }

  /** Adds what `collapse` gave. */
  addCollapsed(text: string, isRaised = false): void {
    if (text === '') return;
    if (isRaised) {
      this.raised += text;
    } else {
      if (this.raised !== '') this.addRaised(text);
      this.text += this.isAfterControl && startsWithWord.test(text) ? ` ${text}` : text;
    }
    this.isAtLineStart = false;
    this.isAfterControl = false;
  }

  /** Adds the value of a control, whose box parts it from the words beside it. */
  addApart(text: string): void {
    this.isAfterControl ||= endsWithWord.test(this.text.slice(-2));
    this.addLiteral(text);
    this.isAfterControl = endsWithWord.test(text.slice(-2));
  }

  /** Adds text to which the rules do not apply. */
  addLiteral(text: string): void {
    this.addCollapsed(this.owesSpace ? ` ${text}` : text);
    this.owesSpace = false;
    this.isAfterSpace = false;
  }

  add(inline: Inline): void {
    if (inline.kind === 'text') return this.addLiteral(inline.text);
    if (inline.kind === 'lineBreak') {
      this.owesSpace = false;
      this.isAtLineStart = true;
      this.isAfterControl = false;
    } else if (inline.kind !== 'picture') {
      this.addLiteral('');
      this.isAtLineStart = false;
    }
    this.passElement();
    this.flush();
    this.textBeforeMark = '';
    this.content.push(inline);
  }

  /** Spaces on the two sides of a frame or comment were both typed. */
  passElement(): void {
    this.isAfterSpace = false;
  }

  /** A place for `linkFrom` and `dropFrom`. */
  mark(): number {
    this.flush();
    return this.content.length;
  }

  linkFrom(mark: number, target: string): void {
    if (this.mark() > mark) this.content.push({ kind: 'link', target, content: this.content.splice(mark) });
  }

  dropFrom(mark: number): void {
    this.content.length = Math.min(this.mark(), mark);
  }

  finish(): Inline[] {
    if (this.content.length === 0 && this.raised === '') return onlyText(this.text);
    this.flush();
    return this.content;
  }

  private addRaised(after: string): void {
    this.text += raisedInLine(this.text || this.textBeforeMark, this.raised, after);
    this.raised = '';
  }

  private flush(): void {
    if (this.raised !== '') this.addRaised('');
    if (this.text === '') return;
    this.textBeforeMark = this.text;
    this.content.push({ kind: 'text', text: this.text });
    this.text = '';
  }
}
