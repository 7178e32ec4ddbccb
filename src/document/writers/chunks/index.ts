// A source's Markdown in pieces of a bounded size, each with its place, as JSON Lines. docs/programs.md has the rules.
import { createHash } from 'node:crypto';
import { defaultMaxChars } from '../../options.js';
import type { ReadSource } from '../../read-source.js';
import type { WriteRequest } from '../index.js';
import { MarkdownWriter, partHeadingOf, type MarkdownBlock } from '../markdown.js';
import { blockGap, piecesOf, type Piece } from './cutting.js';

export interface Chunk {
  /** It stays the same while `path`, `part`, `headings` and `text` do. */
  id: string;
  path: string;
  /** An attachment or a member of an archive, such as `old.zip/invoice.pdf`. */
  part: string | null;
  /** The first and the last. */
  pages: [number, number] | null;
  sheet: string | null;
  /** Those that the text stands under, from the top. */
  headings: string[];
  /** Markdown. */
  text: string;
}

/** The blocks from one heading to the next. */
interface Run {
  headings: string[];
  /** Its heading, with those above it that have no text of their own. */
  opening: MarkdownBlock[];
  blocks: MarkdownBlock[];
}

const idLength = 32;

export async function* chunkLines(source: ReadSource, request: WriteRequest): AsyncGenerator<string> {
  const { path = '', maxChars = defaultMaxChars } = request;
  const markdown = new MarkdownWriter(request.pageNumbers);
  const ids = new Map<string, number>();

  function linesOf(blocks: MarkdownBlock[], part: string | null): string {
    const chunks = runsOf(blocks).flatMap((run) => {
      const { headings } = run;
      const sheet = (run.blocks[0] ?? run.opening[0])?.sheet ?? null;
      return piecesOfRun(run, maxChars).map(({ text, pages }): Chunk => {
        const id = newId(JSON.stringify([path, part, headings, text]), ids);
        const range: Chunk['pages'] = pages.length > 0 ? [pages[0]!, pages.at(-1)!] : null;
        return { id, path, part, pages: range, sheet, headings, text };
      });
    });
    return chunks.map((chunk) => `${JSON.stringify(chunk)}\n`).join('');
  }

  yield linesOf(markdown.blocks(source.document), null);
  for await (const { name, read } of source.parts) {
    const opening: MarkdownBlock = { text: partHeadingOf(name), heading: { level: 0 } };
    yield linesOf([opening, ...(read ? markdown.blocks(read.document) : [])], name);
  }
}

function runsOf(blocks: MarkdownBlock[]): Run[] {
  const runs: Run[] = [];
  let above: NonNullable<MarkdownBlock['heading']>[] = [];
  let wasAside = false;
  for (const block of blocks) {
    const { heading, isPageRule, isAside = false } = block;
    if (isPageRule) continue;
    const last = runs.at(-1);
    const deepest = above.at(-1)?.level ?? 0;
    const leavesStory = isAside !== wasAside;
    wasAside = isAside;
    if (leavesStory) above = [];
    if (heading) above = [...above.filter(({ level }) => level < heading.level), heading];

    const headings = above.flatMap(({ title }) => title ?? []);
    const isBare = last?.blocks.length === 0;
    if (last && isBare && heading && heading.level > deepest) {
      last.headings = headings;
      last.opening.push(block);
    } else if (heading) {
      runs.push({ headings, opening: [block], blocks: [] });
    } else if (last && (isBare || !leavesStory)) {
      last.blocks.push(block);
    } else {
      runs.push({ headings, opening: [], blocks: [block] });
    }
  }
  return runs;
}

/** Room is kept for the opening, so that a heading is not left in a chunk by itself. */
function piecesOfRun({ opening, blocks }: Run, maxChars: number): Piece[] {
  const headings = piecesOf(opening, maxChars);
  const [lead] = headings;
  if (!lead || headings.length > 1 || lead.text.length > maxChars / 2)
    return [...headings, ...piecesOf(blocks, maxChars)];
  const [first, ...rest] = piecesOf(blocks, maxChars - lead.text.length - blockGap.length);
  if (!first) return headings;
  return [{ text: lead.text + blockGap + first.text, pages: [...lead.pages, ...first.pages] }, ...rest];
}

/** A chunk that repeats another gets an id of its own, or an index would keep only one of their places. */
function newId(content: string, counts: Map<string, number>): string {
  const first = hashOf(content);
  const count = counts.get(first) ?? 0;
  counts.set(first, count + 1);
  return count === 0 ? first : hashOf(`${first} ${count}`);
}

function hashOf(text: string): string {
  return createHash('sha256').update(text).digest('hex').slice(0, idLength);
}
