// Puts the text of one document into another: a chapter, or a picture or an embedded object that it shows.
import { unfolded, type Block, type Inline, type Picture, type TextDocument } from './model.js';

/** All of a document as blocks for another. Its pages and sheets must not pass for those of the other. */
export function runningTextOf({ headers, body, comments, footers }: TextDocument): Block[] {
  return [headers.flat(), body.flatMap(unfolded), comments.flat(), footers.flat()].flat();
}

/** Adds the whole of another flowing document, such as the next chapter of a book. */
export function appendDocument(document: TextDocument, added: TextDocument): void {
  for (const header of added.headers) document.headers.push(header);
  for (const block of added.body.flatMap(unfolded)) document.body.push(block);
  for (const comment of added.comments) document.comments.push(comment);
  for (const footer of added.footers) document.footers.push(footer);
  for (const mention of added.mentions ?? []) (document.mentions ??= []).push(mention);
}

export function hasWords({ headers, body, comments, footers }: TextDocument): boolean {
  const hasAny = (blocks: Block[]): boolean => blocks.some((block) => unfolded(block).some(blockHasWords));
  return hasAny(body) || [headers, comments, footers].some((stories) => stories.some(hasAny));
}

export function blockHasWords(block: Block): boolean {
  if (block.kind === 'table')
    return block.rows.some((row) => row.some(({ blocks }) => blocks.some(blockHasWords)));
  return 'content' in block && block.content.some(inlineHasWords);
}

function inlineHasWords(inline: Inline): boolean {
  if (inline.kind === 'link') return inline.content.some(inlineHasWords);
  return inline.kind === 'text' && /[^\s\p{C}]/u.test(inline.text);
}

/** Each picture's blocks follow its paragraph, or take its place if it holds nothing else. */
export function placeAfterPictures(document: TextDocument, blocksByPicture: Map<Picture, Block[]>): void {
  if (blocksByPicture.size === 0) return;
  const placer = new Placer(blocksByPicture);
  for (const story of [...document.headers, document.body, ...document.comments, ...document.footers])
    placer.visit(story);

  // A reader may have left a picture's paragraph out, and the words must not go with it.
  const last = document.body.at(-1);
  const end = last?.kind === 'page' || last?.kind === 'sheet' ? last.blocks : document.body;
  for (const block of placer.unplaced()) end.push(block);
}

class Placer {
  /** Blocks may be shared, as in a repeated row. */
  private readonly visited = new Set<Block[]>();
  private readonly placed = new Set<Picture>();

  constructor(private readonly blocksByPicture: Map<Picture, Block[]>) {}

  visit(blocks: Block[]): void {
    if (this.visited.has(blocks)) return;
    this.visited.add(blocks);
    for (const block of blocks.splice(0)) {
      const following = this.visitBlock(block);
      if (following.length === 0 || !isBarePicture(block)) blocks.push(block);
      for (const each of following) blocks.push(each);
    }
  }

  unplaced(): Block[] {
    return [...this.blocksByPicture].flatMap(([picture, blocks]) => (this.placed.has(picture) ? [] : blocks));
  }

  /** Gives the blocks that are to follow this one. */
  private visitBlock(block: Block): Block[] {
    switch (block.kind) {
      case 'table':
        for (const row of new Set(block.rows)) for (const cell of row) this.visit(cell.blocks);
        return [];
      case 'page':
      case 'sheet':
        for (const story of [block.blocks, ...block.comments]) this.visit(story);
        if (block.kind === 'page' && block.notes) this.visit(block.notes);
        return [];
      default:
        return this.visitInlines(block.content);
    }
  }

  private visitInlines(content: Inline[]): Block[] {
    return content.flatMap((inline) => {
      if (inline.kind === 'note') this.visit(inline.blocks);
      if (inline.kind === 'link') return this.visitInlines(inline.content);
      if (inline.kind !== 'picture') return [];
      this.placed.add(inline);
      return this.blocksByPicture.get(inline) ?? [];
    });
  }
}

function isBarePicture(block: Block): boolean {
  if (block.kind !== 'paragraph') return false;
  return block.content.every((inline) => inline.kind === 'picture' && inline.description === '');
}
