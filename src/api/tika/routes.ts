// The routes of Apache Tika's server that its usual clients call; see docs/tika.md.
import type { FastifyReply } from 'fastify';
import { Type } from 'typebox';
import { RequestError } from '../../document/errors.js';
import type { Service } from '../../jobs/service.js';
import type { App } from '../app.js';
import { Problem } from '../problems.js';
import { streamBodies } from '../requests/receiving.js';
import { aboutRoutes, withClosingSlashes } from './about-routes.js';
import { preferredType } from './accept.js';
import { withTika4Names, type TikaMetadata } from './answers.js';
import {
  handlerWriters,
  TikaHeaders,
  withTikaDocument,
  type Handler,
  type TikaDocument,
} from './requests.js';
import { metadataCsv, tarOf, withSafeNames, zipOf, type Files } from './unpacking.js';

const tags = ['tika'];
const json = 'application/json';
const HandlerParameters = Type.Object({ handler: Type.Enum(Object.keys(handlerWriters)) });

interface DocumentRoute {
  summary: string;
  description: string;
  /** A `/form` takes a POST, the others a PUT. */
  paths: string[];
  answer(document: TikaDocument, handler: Handler | undefined, reply: FastifyReply): Promise<unknown>;
}

const documentRoutes: DocumentRoute[] = [
  {
    summary: 'Get the content as XHTML, text or JSON',
    description: 'By `Accept`: `text/plain`, `application/json`, or else XHTML.',
    paths: ['/tika', '/tika/form'],
    answer: (document, _, reply) => {
      const type = preferredType(reply.request.headers.accept, ['text/xml', 'text/html', 'text/plain', json]);
      return contentAs(type, document, type === 'text/plain' ? 'text' : 'xml', reply);
    },
  },
  {
    summary: 'Get the content in a named form',
    description:
      'By `Accept`: alone, or in JSON as `X-TIKA:content`. Without a preference, text comes in JSON.',
    paths: ['/tika/:handler', '/tika/form/:handler'],
    answer: (document, handler = 'text', reply) => {
      return contentAs(
        preferredType(reply.request.headers.accept, typesOf(handler)),
        document,
        handler,
        reply,
      );
    },
  },
  {
    summary: 'Get metadata and content, as from Tika 4',
    description: 'The content is `tk:content`, by default in Markdown.',
    paths: ['/tika/json', '/tika/json/:handler'],
    answer: async (document, handler = 'markdown') => withTika4Names(await document.whole(handler)),
  },
  {
    summary: 'Get metadata and content, of the document and of each part',
    description:
      'XHTML by default. A document that cannot be read gives 200, with the exception in the metadata.',
    paths: ['/rmeta', '/rmeta/:handler', '/rmeta/form', '/rmeta/form/:handler'],
    answer: async (document, handler = 'xml') => {
      const records = await document.apart(handler);
      return document.isFromOldTikaPython ? records : records.map(withTika4Names);
    },
  },
  {
    summary: 'Get the metadata',
    description: "JSON with Tika's keys, or CSV with `Accept: text/csv`.",
    paths: ['/meta', '/meta/form'],
    answer: async (document, _, reply) => metadataAs(withTika4Names(await document.whole('ignore')), reply),
  },
  {
    summary: 'Get one field of the metadata',
    description: 'As JSON or CSV, or its value alone with `Accept: text/plain`.',
    paths: ['/meta/:field'],
    answer: async (document, _, reply) => {
      const { field } = reply.request.params as { field: string };
      const value = new Map(Object.entries(withTika4Names(await document.whole('ignore')))).get(field);
      if (value === undefined)
        throw new RequestError(
          'not_found',
          `The document has no "${field}". PUT /meta gives all that it has.`,
        );
      const isPlain =
        preferredType(reply.request.headers.accept, [json, 'text/csv', 'text/plain']) === 'text/plain';
      return isPlain ? [value].flat()[0] : metadataAs({ [field]: value }, reply);
    },
  },
  {
    summary: "Get the bytes of the document's parts",
    description: 'As ZIP, or as tar with `Accept: application/x-tar`. 204 where there are none.',
    paths: ['/unpack'],
    answer: async (document, _, reply) => {
      const { files } = await document.unpacked('ignore');
      return files.length === 0 ? reply.code(204).send() : archiveOf(files, reply);
    },
  },
  {
    summary: 'Get the parts, the text and the metadata',
    description: 'The same archive, with `__TEXT__` and `__METADATA__` in it.',
    paths: ['/unpack/all'],
    answer: async (document, _, reply) => {
      const { record, files } = await document.unpacked('text');
      const { 'X-TIKA:content': text = '', ...metadata } = record;
      const own: Files = [
        ['__TEXT__', Buffer.from(String(text))],
        ['__METADATA__', Buffer.from(metadataCsv(metadata))],
      ];
      return archiveOf([...own, ...files], reply);
    },
  },
  {
    summary: 'Get the media type',
    description: 'Also of many formats that textmill does not read.',
    paths: ['/detect', '/detect/stream'],
    answer: (document) => document.mediaType(),
  },
];

export async function tikaRoutes(scope: App, service: Service): Promise<void> {
  await streamBodies(scope);
  aboutRoutes(scope);
  for (const route of documentRoutes) {
    for (const path of withClosingSlashes(route.paths)) addDocumentRoute(scope, service, route, path);
  }
}

function addDocumentRoute(scope: App, service: Service, route: DocumentRoute, path: string): void {
  scope.route({
    method: path.includes('/form') ? 'POST' : 'PUT',
    url: path,
    schema: {
      summary: route.summary,
      description: route.description,
      tags,
      hide: path.endsWith('/'),
      headers: TikaHeaders,
      ...(path.includes(':handler') && { params: HandlerParameters }),
      response: { 200: Type.Unknown({ description: 'The answer, as Tika shapes it' }), '4xx': Problem },
    },
    handler: (request, reply) => {
      const { handler } = request.params as { handler?: Handler };
      return withTikaDocument(service, reply, (document) => route.answer(document, handler, reply));
    },
  });
}

/** The first is for clients that accept anything. Open WebUI is one, and expects JSON of `/tika/text`. */
function typesOf(handler: Handler): [string, ...string[]] {
  switch (handlerWriters[handler]) {
    case 'text':
      return [json, 'text/plain'];
    case 'xhtmlBody':
      return [`text/${handler}`, json];
    case 'markdown':
      return ['text/markdown', 'text/plain', json];
    case 'nothing':
      return [json];
  }
}

async function contentAs(
  type: string,
  document: TikaDocument,
  handler: Handler,
  reply: FastifyReply,
): Promise<unknown> {
  if (type === json) return document.whole(handler);
  const content = (await document.whole(handler))['X-TIKA:content'];
  reply.type(`${type}; charset=utf-8`);
  return content;
}

function metadataAs(metadata: TikaMetadata, reply: FastifyReply): unknown {
  if (preferredType(reply.request.headers.accept, [json, 'text/csv']) === json) return metadata;
  reply.type('text/csv; charset=utf-8');
  return metadataCsv(metadata);
}

function archiveOf(files: Files, reply: FastifyReply): unknown {
  const type = preferredType(reply.request.headers.accept, ['application/zip', 'application/x-tar']);
  reply.type(type);
  return (type === 'application/zip' ? zipOf : tarOf)(withSafeNames(files));
}
