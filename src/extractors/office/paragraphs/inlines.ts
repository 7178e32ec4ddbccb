import { appendInline, onlyText } from '../../../document/inlines.js';
import type { Inline } from '../../../document/model.js';
import { raisedContextLength, raisedInLine } from '../../../document/raised-text.js';

/** Gathers the content of one paragraph after another, in word processors and on slides. */
export class Inlines {
  private content: Inline[] = [];
  /** Follows `content`, and is in no link. */
  private text = '';
  /** It waits for its end, since it may be spread over several runs, and for the text that follows. */
  private raised = '';
  private raisedLinkTarget: string | undefined;
  /** The text that was added last, unless something else has followed it. */
  private before = '';

  get isEmpty(): boolean {
    return this.content.length === 0 && this.text === '' && this.raised === '';
  }

  /** Whether it has more than white space. */
  get hasText(): boolean {
    if (this.raised.trim() !== '' || this.text.trim() !== '') return true;
    return this.content.some((each) => each.kind !== 'text' || each.text.trim());
  }

  addText(text: string, linkTarget?: string, isRaised = false): void {
    if (text === '') return;
    if (this.raised !== '' && (!isRaised || linkTarget !== this.raisedLinkTarget)) this.addRaised(text);
    if (isRaised) {
      this.raised += text;
      this.raisedLinkTarget = linkTarget;
    } else {
      this.append(text, linkTarget);
    }
  }

  add(inline: Inline, linkTarget?: string): void {
    if (this.raised !== '') this.addRaised('');
    this.settleText();
    appendInline(this.content, inline, linkTarget);
    this.before = '';
  }

  /** Gives a place whose text can be set later. What follows is joined to it. */
  protected addPlace(linkTarget: string | undefined): { text: string } {
    this.add({ kind: 'text', text: '' }, linkTarget);
    const place = { kind: 'text' as const, text: '' };
    this.lastInlines().push(place);
    return place;
  }

  /** Takes back the text that was added last. */
  dropLast(text: string): void {
    if (this.raised !== '') {
      this.raised = this.raised.slice(0, -text.length);
      return;
    }
    this.settleText();
    const ended = this.lastInlines().at(-1);
    if (ended?.kind === 'text') ended.text = ended.text.slice(0, -text.length);
  }

  take(): Inline[] {
    if (this.raised !== '') this.addRaised('');
    if (this.content.length > 0) this.settleText();
    const content = this.content.length > 0 ? this.content : onlyText(this.text);
    this.content = [];
    this.text = '';
    this.before = '';
    return content;
  }

  private lastInlines(): Inline[] {
    const last = this.content.at(-1);
    return last?.kind === 'link' ? last.content : this.content;
  }

  private addRaised(after: string): void {
    this.append(raisedInLine(this.before, this.raised, after), this.raisedLinkTarget);
    this.raised = '';
  }

  private settleText(): void {
    if (this.text !== '') appendInline(this.content, { kind: 'text', text: this.text });
    this.text = '';
  }

  private append(text: string, linkTarget: string | undefined): void {
    if (linkTarget === undefined) {
      this.text += text;
    } else {
      this.settleText();
      appendInline(this.content, { kind: 'text', text }, linkTarget);
    }
    this.before = text.length < raisedContextLength ? this.before.slice(-raisedContextLength) + text : text;
  }
}
