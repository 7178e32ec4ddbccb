import { Type, type Static } from 'typebox';
import { RequestError } from '../../document/errors.js';
import type { Service } from '../../jobs/service.js';
import { jsonReaderOf } from '../../workers/json-reader.js';
import { TimeLimit } from '../../search/time-limit.js';
import { signalOf, type App } from '../app.js';
import { coverageFields, Part, reportOn, scopeOf, ScopeRequest } from './coverage.js';
import { Problem } from '../problems.js';

const maxBodyBytes = 16 * 1024 * 1024;

// Closed, because a misspelt field would otherwise give a "not found" that looks like an answer.
const NamesRequest = Type.Object(
  {
    names: Type.Optional(
      Type.Array(Type.String(), { description: 'Such as `John Smith` or `Smith, John`.' }),
    ),
    list: Type.Optional(
      Type.String({ description: 'In place of `names`: a text, CSV or workbook file, in base 64.' }),
    ),
    column: Type.Optional(
      Type.Array(Type.String(), {
        description: 'Of `list`: a heading, number or letter; two for given name and surname.',
      }),
    ),
    ...ScopeRequest.properties,
    limit: Type.Optional(
      Type.Integer({ minimum: 0, description: 'Hits to list for each name. By default all.' }),
    ),
  },
  { additionalProperties: false },
);

const count = Type.Integer();

const NameHit = Type.Object({
  path: Type.String(),
  part: Part,
  page: Type.Union([Type.Integer(), Type.Null()]),
  sheet: Type.Union([Type.String(), Type.Null()]),
  line: Type.Integer(),
  text: Type.String(),
  matched: Type.String({ description: 'The name as the document has it.' }),
  matches: Type.Array(Type.Object({ start: Type.Integer(), end: Type.Integer() }), {
    description: 'Its place in `text`.',
  }),
  match: Type.Enum(['exact', 'variant', 'possible']),
});

const Answer = Type.Object(
  {
    names: Type.Array(
      Type.Object({
        name: Type.String(),
        count,
        documents: count,
        counts: Type.Object({ exact: count, variant: count, possible: count }),
        hits: Type.Array(NameHit),
      }),
    ),
    understood: Type.String({ description: 'How the list was read.' }),
    ...coverageFields,
  },
  { description: 'An entry for each name, in the order of the list. With `Accept: text/csv`, a CSV file.' },
);

const schema = {
  tags: ['mirror'],
  summary: 'Report who of a list of names is mentioned where',
  body: NamesRequest,
  response: { 200: Answer, '4xx': Problem },
};

export function namesRoutes(app: App, service: Service): void {
  app.post('/v1/names', { schema, bodyLimit: maxBodyBytes }, async ({ body, headers }, reply) => {
    const { csvOf, listOfNames, readList, reportOnNames } = await import('../../names/index.js');
    const signal = signalOf(reply);
    requireOneList(body);
    const list = body.names
      ? listOfNames(body.names)
      : await readList(
          Buffer.from(body.list ?? '', 'base64'),
          body.column ?? [],
          jsonReaderOf(service.pool, service.defaults, signal),
        );
    const scope = await scopeOf(service, body);
    const coverage = await reportOn(service, scope, signal);

    const wantsCsv = /\btext\/csv\b/i.test(headers.accept ?? '');
    const timeLimit = new TimeLimit(signal);
    const options = { limit: wantsCsv ? undefined : body.limit, signal: timeLimit.signal };
    const answer = await timeLimit.count(() => reportOnNames(service.mirror, scope, list, options));
    if (!wantsCsv) return { ...answer, ...coverage.summary() };

    reply.type('text/csv; charset=utf-8').header('content-disposition', 'attachment; filename="names.csv"');
    return reply.send(csvOf(answer.names, coverage.summary(Infinity).gaps) as never);
  });
}

function requireOneList({ names, list }: Static<typeof NamesRequest>): void {
  if ((names === undefined) === (list === undefined))
    throw new RequestError(
      'bad_request',
      'Give either "names", a list of strings, or "list", a file in base 64.',
    );
}
