import type { Block, Inline } from '../../document/model.js';

/** What the paragraphs inside an element are. */
export interface Role {
  headingLevel?: number;
  listLevel?: number;
}

/** Gathers the blocks of the body, a cell or a note, and collapses white space as a browser does. */
export class Flow {
  role: Role = {};
  /** For the next paragraph that has content. */
  label: string | undefined;
  linkTarget: string | undefined;

  private readonly blocks: Block[] = [];
  private content: Inline[] = [];
  private anchored: Block[][] = [];
  private isLineEmpty = true;
  private isSpaceOwed = false;

  /** Text in which each run of white space is one space, and none begins or ends a line. */
  addCollapsing(text: string): void {
    const collapsed = text.replace(/[ \t\n\r\f]+/g, ' ');
    const startsWithSpace = collapsed.startsWith(' ');
    const words = collapsed.slice(startsWithSpace ? 1 : 0, collapsed.endsWith(' ') ? -1 : undefined);
    if (startsWithSpace) this.isSpaceOwed = true;
    if (words === '') return;
    this.add({ kind: 'text', text: words });
    this.isSpaceOwed = collapsed.endsWith(' ');
  }

  addPreformatted(text: string): void {
    text.split(/\r\n?|\n/).forEach((line, index) => {
      if (index > 0) this.addLineBreak();
      if (line !== '') this.add({ kind: 'text', text: line });
    });
  }

  addLineBreak(): void {
    this.content.push({ kind: 'lineBreak' });
    this.isLineEmpty = true;
  }

  add(inline: Inline): void {
    // A picture gives no text, so it must not leave a space at the end of a line or two in a row.
    if (inline.kind !== 'picture') {
      if (this.isSpaceOwed && !this.isLineEmpty) this.push({ kind: 'text', text: ' ' }, true);
      this.isSpaceOwed = this.isLineEmpty = false;
    }
    this.push(inline, false);
  }

  /** The blocks of a text box, which follow the open paragraph. */
  anchor(blocks: Block[]): void {
    this.anchored.push(blocks);
  }

  addBlock(block: Block): void {
    this.endParagraph();
    this.blocks.push(block);
  }

  /** Adds nothing where there is no content, because then a browser shows no line. */
  endParagraph(): void {
    const { content } = this;
    if (content.length > 0) {
      // The last break only ends its line, and a lone no-break space is how an empty paragraph is kept.
      if (content.at(-1)?.kind === 'lineBreak') content.pop();
      const [only] = content;
      if (content.length === 1 && only?.kind === 'text' && only.text === '\u00a0') content.pop();
      this.blocks.push(this.blockOf(content));
      this.content = [];
      this.label = undefined;
    }
    for (const block of this.anchored.flat()) this.blocks.push(block);
    this.anchored = [];
    this.isLineEmpty = true;
  }

  finish(): Block[] {
    this.endParagraph();
    return this.blocks;
  }

  private push(inline: Inline, isSpace: boolean): void {
    const { linkTarget: target, content } = this;
    const last = content.at(-1);
    if (last?.kind === 'link' && last.target === target) last.content.push(inline);
    else if (target === undefined || isSpace) content.push(inline);
    else content.push({ kind: 'link', target, content: [inline] });
  }

  private blockOf(content: Inline[]): Block {
    const { label, role } = this;
    if (role.headingLevel)
      return { kind: 'heading', level: role.headingLevel, ...(label && { label }), content };
    if (role.listLevel || label)
      return { kind: 'listItem', level: role.listLevel ?? 1, label: label ?? '', content };
    return { kind: 'paragraph', content };
  }
}
