import type { FastifyReply } from 'fastify';
import { Type, type Static, type TBoolean, type TInteger, type TOptional } from 'typebox';
import type { PageRequest } from '../../jobs/queue.js';
import type { Service } from '../../jobs/service.js';
import { plainTextHint } from '../../search/patterns/hint.js';
import { listings, type ListedFile, type Listing, type SearchQuery } from '../../search/query.js';
import { deletionTestOf } from '../../search/scope.js';
import { search, Search, type SearchResult } from '../../search/search.js';
import { signalOf, type App } from '../app.js';
import { coverageFields, Part, reportOn, scopeOf, ScopeRequest } from './coverage.js';
import { pageFields, PageQuery, pagingOf } from './job-schemas.js';
import { Problem } from '../problems.js';

type Result = SearchResult & { files?: ListedFile[] };

const maxContextLines = 100;
/** About 15,000 names. */
const maxBodyBytes = 256 * 1024;

function flag(description: string): TOptional<TBoolean> {
  return Type.Optional(Type.Boolean({ description }));
}

function lineCount(description: string): TOptional<TInteger> {
  return Type.Optional(Type.Integer({ minimum: 0, maximum: maxContextLines, description }));
}

// Closed, because a misspelt option would otherwise give a "not found" that looks like an answer.
const SearchRequest = Type.Object(
  {
    q: Type.Array(Type.String({ minLength: 1 }), {
      minItems: 1,
      description: 'A regular expression, or several: any may match.',
    }),
    ignoreCase: flag('As `grep -i`.'),
    wholeWords: flag('As `grep -w`.'),
    fixedStrings: flag('As `grep -F`: the patterns are plain text.'),
    exact: flag('Match as ripgrep does: forgive no spaces, quotes, dashes or accents.'),
    ...ScopeRequest.properties,
    before: lineCount('Lines of context, as `grep -B`.'),
    after: lineCount('As `grep -A`.'),
    context: lineCount('As `grep -C`.'),
    fullLines: flag('Do not trim long paragraphs.'),
    files: Type.Optional(
      Type.Enum(listings, { description: 'List documents in place of hits, as `grep -l`, `-L` and `-c`.' }),
    ),
    ...PageQuery.properties,
  },
  { title: 'SearchRequest', additionalProperties: false },
);

const lineFields = {
  page: Type.Union([Type.Integer(), Type.Null()], {
    description: 'Within the part; in slides, the slide. Null in formats that have no pages.',
  }),
  line: Type.Integer({ description: 'In the text, from 1.' }),
  text: Type.String(),
};
const Context = Type.Optional(Type.Array(Type.Object(lineFields)));

/** What the hits of a search and of a list of names have in common. */
export const hitFields = {
  path: Type.String({ description: "The source's." }),
  part: Part,
  sheet: Type.Union([Type.String(), Type.Null()]),
  row: Type.Union([Type.Integer(), Type.Null()], { description: "The sheet's own number of the row." }),
  lineInPart: Type.Integer({ description: 'From 1, after the line that names the part.' }),
  isFromOcr: Type.Boolean(),
  ...lineFields,
  matches: Type.Array(Type.Object({ start: Type.Integer(), end: Type.Integer() }), {
    description: 'Places in `text`, in UTF-16 units.',
  }),
};

const Hit = Type.Object({ ...hitFields, before: Context, after: Context }, { title: 'Hit' });

const Answer = Type.Object(
  {
    hits: Type.Array(Hit),
    files: Type.Optional(
      Type.Array(Type.Object({ path: Type.String(), count: Type.Optional(Type.Integer()) })),
    ),
    truncated: Type.Boolean({ description: 'More follow.' }),
    nextOffset: pageFields.nextOffset,
    documents: Type.Object(
      { searched: Type.Integer(), failed: Type.Integer(), needsOcr: Type.Integer(), partial: Type.Integer() },
      { description: 'Of the documents in the scope that the mirror knows of. `complete` says more.' },
    ),
    ...coverageFields,
    hint: Type.Optional(Type.String({ description: 'Where nothing is found: how it would be.' })),
  },
  { title: 'SearchAnswer', description: 'The hits, by path and line' },
);

const GapsRequest = Type.Object(
  {
    ...ScopeRequest.properties,
    exact: flag('Letter case counts in globs.'),
    ...PageQuery.properties,
  },
  { additionalProperties: false },
);

const gapsSchema = {
  operationId: 'listGaps',
  tags: ['mirror'],
  summary: 'List what a search does not search, and why',
  querystring: GapsRequest,
  response: {
    200: Type.Object(
      { ...coverageFields, ...pageFields },
      { title: 'GapPage', description: 'A page of gaps, by path' },
    ),
    '4xx': Problem,
  },
};

export function searchRoutes(app: App, service: Service): void {
  const common = { tags: ['mirror'], response: { 200: Answer, '4xx': Problem } };
  const getSchema = {
    ...common,
    operationId: 'search',
    summary: 'Search the mirror',
    querystring: SearchRequest,
  };
  app.get('/v1/search', { schema: getSchema }, ({ query }, reply) => answer(service, query, reply));

  const postSchema = {
    ...common,
    operationId: 'searchByPost',
    summary: 'Search for a list that is too long for a URL',
    body: SearchRequest,
  };
  app.post('/v1/search', { schema: postSchema, bodyLimit: maxBodyBytes }, ({ body }, reply) =>
    answer(service, body, reply),
  );

  app.get('/v1/gaps', { schema: gapsSchema }, async ({ query }, reply) => {
    const { offset, limit } = query;
    const report = await reportOn(service, await scopeOf(service, query), signalOf(reply));
    const coverage = report.summary(limit, offset);
    return { ...coverage, ...pagingOf(coverage.gapCount, query) };
  });
}

async function answer(
  service: Service,
  request: Static<typeof SearchRequest>,
  reply: FastifyReply,
): Promise<Static<typeof Answer>> {
  const { q, context, before = context, after = context, files, offset, limit } = request;
  const { ignoreCase, wholeWords, fixedStrings, fullLines } = request;
  const { mirror } = service;
  const scope = await scopeOf(service, request);
  const signal = signalOf(reply);
  const report = await reportOn(service, scope, signal);
  const coverage = report.summary();
  const query: SearchQuery = {
    ...scope,
    isDeleted: deletionTestOf(mirror, report.survey),
    patterns: q,
    before,
    after,
    ignoreCase,
    wholeWords,
    fixedStrings,
    fullLines,
  };

  const result: Result = await (files
    ? pageOfFiles(new Search(mirror, query, signal), files, request)
    : search(mirror, query, { offset, limit, signal }));
  const isEmpty = offset === 0 && result.hits.length === 0 && !result.files?.length && files !== 'without';
  const hint = isEmpty ? await plainTextHint(mirror, query, signal) : undefined;
  return { ...result, nextOffset: result.truncated ? offset + limit : null, ...coverage, hint };
}

async function pageOfFiles(
  running: Search,
  listing: Listing,
  { offset, limit }: PageRequest,
): Promise<Result> {
  const all = await running.files(listing);
  const files = all.slice(offset, offset + limit);
  return { hits: [], files, truncated: offset + limit < all.length, documents: running.documentCounts() };
}
