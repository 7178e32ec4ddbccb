import { createReadStream } from 'node:fs';
import { rm } from 'node:fs/promises';
import type { Readable } from 'node:stream';
import type { FastifyReply } from 'fastify';
import { Type, type Static } from 'typebox';
import { RequestError } from '../../document/errors.js';
import type { Service } from '../../jobs/service.js';
import type { Evidence } from '../../names/handover/evidence.js';
import type { PackedAnswer } from '../../names/report.js';
import type { CoverageReport } from '../../search/coverage/report.js';
import { deletionTestOf, Scope } from '../../search/scope.js';
import { TimeLimit } from '../../search/ripgrep/time-limit.js';
import { jsonReaderOf } from '../../workers/json-reader.js';
import { copyParts } from '../../workers/part-copies.js';
import { signalOf, type App } from '../app.js';
import { optionsOf } from '../requests/reading-options.js';
import { Problem } from '../problems.js';
import { reportOn, scopeOf } from './coverage.js';
import { ListPreview, NamesAnswer, NamesRequest, PreviewRequest } from './names-schemas.js';
import type { SourceOptions } from './sources.js';

interface Outcome {
  answer: PackedAnswer;
  coverage: CoverageReport;
  evidence(): Evidence;
}

const bodyLimit = 16 * 1024 * 1024;
const tags = ['mirror'];

/** Only a server that is asked for names pays for loading them. */
function loadNames(): Promise<typeof import('../../names/index.js')> {
  return import('../../names/index.js');
}

function downloadOf(description: string, mediaType: string): object {
  return { 200: { description, content: { [mediaType]: { schema: Type.String() } } }, '4xx': Problem };
}

const namesSchema = {
  tags,
  operationId: 'findNames',
  summary: 'Report who of a list of names is mentioned where',
  body: NamesRequest,
  response: { 200: NamesAnswer, '4xx': Problem },
};
const previewSchema = {
  tags,
  operationId: 'previewNames',
  summary: 'Show how a list would be read, and search nothing',
  body: PreviewRequest,
  response: { 200: ListPreview, '4xx': Problem },
};
const reportSchema = {
  tags,
  operationId: 'getNamesReport',
  summary: 'Get the report on a list of names as one page',
  body: NamesRequest,
  response: downloadOf('The report', 'text/html'),
};
const documentsSchema = {
  tags,
  operationId: 'getNamesDocuments',
  summary: 'Get the documents in which each person is found',
  description: 'Only from a server that has `--originals`.',
  body: NamesRequest,
  response: downloadOf('A folder for each person found', 'application/zip'),
};

export function namesRoutes(app: App, service: Service, { originals }: SourceOptions): void {
  app.post('/v1/names', { schema: namesSchema, bodyLimit }, async ({ body, headers }, reply) => {
    const { csvPieces, jsonPieces, streamOf } = await loadNames();
    const wantsCsv = /\btext\/csv\b/i.test(headers.accept ?? '');
    const { answer, coverage, evidence } = await searchFor(
      service,
      body,
      reply,
      wantsCsv ? undefined : body.limit,
    );
    if (wantsCsv)
      return download(reply, 'names.csv', 'text/csv; charset=utf-8', streamOf(csvPieces(answer, evidence())));
    return reply
      .type('application/json; charset=utf-8')
      .send(streamOf(jsonPieces(answer, coverage.summary())) as never);
  });

  app.post('/v1/names/preview', { schema: previewSchema, bodyLimit }, async ({ body }, reply) => {
    const { copiesOfList, previewList } = await loadNames();
    const readDocument = jsonReaderOf(service.pool, service.defaults, signalOf(reply));
    const preview = await previewList(Buffer.from(body.list, 'base64'), body, readDocument);
    const scope = new Scope(service.mirror, await scopeOf(service, body));
    return { ...preview, setAside: copiesOfList(service.mirror, scope, preview) };
  });

  app.post('/v1/names/report', { schema: reportSchema, bodyLimit }, async ({ body }, reply) => {
    const { htmlPieces, streamOf } = await loadNames();
    const { answer, evidence } = await searchFor(service, body, reply);
    return download(
      reply,
      'names-report.html',
      'text/html; charset=utf-8',
      streamOf(htmlPieces(answer, evidence())),
    );
  });

  app.post('/v1/names/documents', { schema: documentsSchema, bodyLimit }, async ({ body }, reply) => {
    if (!originals)
      throw new RequestError('not_found', 'This server gives no originals. Start it with --originals.');
    const archive = await archiveOf(service, await searchFor(service, body, reply), reply);
    return download(reply, 'documents.zip', 'application/zip', archive);
  });
}

async function searchFor(
  service: Service,
  body: Static<typeof NamesRequest>,
  reply: FastifyReply,
  limit?: number,
): Promise<Outcome> {
  const { checkedAnswer, evidenceOf, listOfNames, readList, packedReportOn } = await loadNames();
  const { mirror, pool, defaults } = service;
  const { names, near, except } = body;
  if ((names === undefined) === (body.list === undefined))
    throw new RequestError(
      'bad_request',
      'Give either "names", a list of strings, or "list", a file in base 64.',
    );
  const signal = signalOf(reply);
  const since = body.since === undefined ? undefined : checkedAnswer(body.since);
  const list = names
    ? listOfNames(names)
    : await readList(Buffer.from(body.list ?? '', 'base64'), body, jsonReaderOf(pool, defaults, signal));
  const scope = await scopeOf(service, body);
  const coverage = await reportOn(service, scope, signal);

  const query = { ...scope, isDeleted: deletionTestOf(mirror, coverage.survey) };
  const timeLimit = new TimeLimit(signal);
  const options = { limit, near, since, except, files: coverage.survey.files, signal: timeLimit.signal };
  const answer = await timeLimit.count(() => packedReportOn(mirror, query, list, options));
  return { answer, coverage, evidence: () => evidenceOf(mirror, query, coverage, body) };
}

async function archiveOf(
  service: Service,
  { answer, coverage }: Outcome,
  reply: FastifyReply,
): Promise<Readable> {
  const [{ copyDocuments }, { ZipFile }] = await Promise.all([loadNames(), import('yazl')]);
  const { mirror, pool, defaults } = service;
  const signal = signalOf(reply);
  const options = { passwords: optionsOf(reply.request, defaults).passwords };
  const staging = service.newIncomingPath();
  const removeStaging = (): void => void rm(staging, { recursive: true, force: true }).catch(() => undefined);
  try {
    const { files } = await copyDocuments(staging, answer, {
      mirror,
      files: coverage.survey.files,
      copyParts: (path, name, copies) =>
        copyParts(pool, { path, name, options, copies }, { urgent: true, signal }),
      signal,
    });
    signal.throwIfAborted();
    signal.addEventListener('abort', removeStaging);
    const archive = new ZipFile();
    const output = archive.outputStream as Readable;
    archive.on('error', (error: Error) => output.destroy(error));
    let input: Readable | undefined;
    output.on('close', () => input?.destroy());
    for (const { name, from } of files) {
      archive.addReadStreamLazy(name, (supply) => {
        input = createReadStream(from).on('error', (error) => output.destroy(error));
        supply(null, input);
      });
    }
    archive.end();
    return output;
  } catch (error) {
    removeStaging();
    throw error;
  }
}

function download(reply: FastifyReply, name: string, mediaType: string, content: Readable): never {
  return reply
    .type(mediaType)
    .header('content-disposition', `attachment; filename="${name}"`)
    .send(content) as never;
}
