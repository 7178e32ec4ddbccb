// What an assistant can ask. Each answer is bounded in size, and says what was not searched.
import type { McpServer } from '@modelcontextprotocol/sdk/server/mcp.js';
import type { CallToolResult } from '@modelcontextprotocol/sdk/types.js';
import { z } from 'zod';
import { RequestError } from '../document/errors.js';
import { mirrorPathOf } from '../mirror/paths.js';
import { listOfNames, reportOnNames } from '../names/index.js';
import type { CoverageReport } from '../search/coverage/report.js';
import { checkQuery, search } from '../search/search.js';
import type { Folder } from './folder.js';
import { excerptOf } from './reading.js';

/** Of an answer's text or list, which is about 5,000 of a model's tokens. */
const maxCharacters = 20_000;
/** Beside hits or text. `status` lists all the gaps. */
const maxAsideCharacters = 3000;
const maxListed = 100;
const maxNames = 30;
const hitsPerName = 5;

const annotations = { readOnlyHint: true, openWorldHint: false };
const globs = z
  .array(z.string())
  .optional()
  .describe('Only these files, as in .gitignore: ["*.pdf", "!drafts"]');
const offset = z.int().min(0).default(0).describe('The nextOffset of the answer before');

export function addTools(server: McpServer, folder: Folder): void {
  addSearch(server, folder);
  addFindNames(server, folder);
  addRead(server, folder);
  addStatus(server, folder);
}

function addSearch(server: McpServer, folder: Folder): void {
  const description = 'Search the text of all documents, like grep. Each hit has its file, part and page.';
  const inputSchema = {
    query: z.string().min(1).describe('Plain text, unless regex is set'),
    regex: z.boolean().default(false),
    ignoreCase: z.boolean().default(true),
    wholeWords: z.boolean().default(false),
    globs,
    limit: z.int().min(1).max(maxListed).default(20),
    offset,
  };
  server.registerTool('search', { description, inputSchema, annotations }, async (asked, { signal }) => {
    const { mirror } = folder.mill;
    const { ignoreCase, wholeWords, globs, limit, offset } = asked;
    const query = { patterns: [asked.query], fixedStrings: !asked.regex, ignoreCase, wholeWords, globs };
    await checkQuery(mirror, query);
    const report = await folder.reportOn(query);
    const found = await search(mirror, query, { limit, offset, signal });
    const hits = fitting(found.hits, maxCharacters);
    const hasMore = found.truncated || hits.length < found.hits.length;
    return answer({ hits, nextOffset: hasMore ? offset + hits.length : null }, report, folder);
  });
}

function addFindNames(server: McpServer, folder: Folder): void {
  const description =
    'Find people in all documents, in each form of their names. Gives counts, and the first hits.';
  const name = z.string().min(1).max(200);
  const inputSchema = { names: z.array(name).min(1).max(maxNames), globs };
  server.registerTool('find_names', { description, inputSchema, annotations }, async (asked, { signal }) => {
    const scope = { globs: asked.globs };
    const list = listOfNames(asked.names);
    const report = await folder.reportOn(scope);
    const found = await reportOnNames(folder.mill.mirror, scope, list, {
      limit: hitsPerName,
      files: report.survey.files,
      signal,
    });
    const room = maxCharacters / found.names.length;
    const names = found.names.map((entry) => ({ ...entry, hits: fitting(entry.hits, room) }));
    return answer({ ...found, names }, report, folder);
  });
}

function addRead(server: McpServer, folder: Folder): void {
  const description =
    'Read the text of a document, or of an attachment or archive member in it, and list its parts.';
  const inputSchema = {
    path: z.string().min(1).describe('As in a hit'),
    part: z.string().nullish().describe('As in a hit, such as "old.zip/invoice.pdf"'),
    firstPage: z.int().min(1).optional(),
    lastPage: z.int().min(1).optional(),
    offset,
  };
  server.registerTool('read', { description, inputSchema, annotations }, async (asked) => {
    const { mirror } = folder.mill;
    const path = mirrorPathOf(mirror.root, asked.path);
    const report = await folder.reportOn({ folder: path });
    const excerpt = await excerptOf(mirror, { ...asked, path });
    if (!excerpt) {
      const gap = report.summary().gaps.find((each) => each.path === path);
      throw new RequestError(
        'not_found',
        `"${path}" has no text. ${gap?.message ?? 'Give a path as in a hit.'}`,
      );
    }
    const { text, pageCount, parts } = excerpt;
    const end = asked.offset + maxCharacters;
    const content = {
      text: text.slice(asked.offset, end),
      nextOffset: end < text.length ? end : null,
      pageCount,
      partCount: parts.length,
      parts: fitting(parts, maxAsideCharacters),
    };
    return answer(content, report, folder);
  });
}

function addStatus(server: McpServer, folder: Folder): void {
  const description = 'List the files that a search does not cover, each with the reason and the remedy.';
  server.registerTool(
    'status',
    { description, inputSchema: { globs, offset }, annotations },
    async (asked) => {
      const report = await folder.reportOn({ globs: asked.globs });
      const page = report.summary(maxListed, asked.offset);
      const gaps = fitting(page.gaps, maxCharacters);
      const end = asked.offset + gaps.length;
      return answer({ gaps, nextOffset: end < page.gapCount ? end : null }, report, folder);
    },
  );
}

function answer(content: object, report: CoverageReport, { isConverting }: Folder): CallToolResult {
  const coverage = report.summary();
  const structuredContent = {
    ...coverage,
    fileCount: report.fileCount,
    isConverting,
    gaps: fitting(coverage.gaps, maxAsideCharacters),
    accepted: fitting(coverage.accepted, maxAsideCharacters),
    ...content,
  };
  return { structuredContent, content: [{ type: 'text', text: JSON.stringify(structuredContent) }] };
}

/** The first items, as many as fit, and at least one. */
function fitting<Item>(items: Item[], room: number): Item[] {
  let length = 0;
  const firstOver = items.findIndex((item) => (length += JSON.stringify(item).length) > room);
  return firstOver < 0 ? items : items.slice(0, Math.max(firstOver, 1));
}
