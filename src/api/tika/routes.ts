// The routes of Apache Tika's server that its usual clients call; see docs/tika.md.
import type { FastifyReply } from 'fastify';
import { Type } from 'typebox';
import { ConversionError } from '../../document/errors.js';
import type { Service } from '../../jobs/service.js';
import type { App } from '../app.js';
import { Problem } from '../problems.js';
import { streamBodies } from '../receiving.js';
import { preferredType } from './accept.js';
import { exceptionOf, failureMetadata, withTika4Names, type TikaMetadata } from './answers.js';
import {
  handlerWriters,
  TikaHeaders,
  withTikaDocument,
  type Handler,
  type TikaDocument,
} from './requests.js';

/** Clients that look at the version pick their routes and keys by it. */
const version = 'Apache Tika 3.0.0 (textmill)';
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
    paths: ['/tika', '/tika/', '/tika/form'],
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
    answer: async (document, handler = 'markdown') => withTika4Names(await withContent(document, handler)),
  },
  {
    summary: 'Get metadata and content, in a list of one',
    description:
      'XHTML by default. A document that cannot be read gives 200, with the exception in the metadata.',
    paths: ['/rmeta', '/rmeta/:handler', '/rmeta/form', '/rmeta/form/:handler'],
    answer: async (document, handler = 'xml') => [
      withTika4Names(await withContentOrException(document, handler)),
    ],
  },
  {
    summary: 'Get the metadata',
    description: "JSON with Tika's keys.",
    paths: ['/meta', '/meta/form'],
    answer: async (document) => withTika4Names(await withContent(document, 'ignore')),
  },
  {
    summary: 'Get the media type',
    description: '`application/octet-stream` for a format that textmill does not read.',
    paths: ['/detect', '/detect/stream'],
    answer: (document) => document.mediaType(),
  },
];

export async function tikaRoutes(scope: App, service: Service): Promise<void> {
  await streamBodies(scope);

  const greeting = async (): Promise<string> => `This is Tika Server (${version}). Please PUT\n`;
  const response = { 200: Type.String({ description: 'A line of text' }) };
  scope.get('/tika', { schema: { summary: 'The server is there', tags, response } }, greeting);
  scope.get('/tika/', { schema: { hide: true } }, greeting);
  scope.get(
    '/version',
    { schema: { summary: 'The Tika that is imitated', tags, response } },
    async () => version,
  );

  for (const route of documentRoutes) {
    for (const path of route.paths) addDocumentRoute(scope, service, route, path);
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
      // Dovecot's usual setting ends in a slash.
      hide: path.endsWith('/'),
      headers: TikaHeaders,
      ...(path.endsWith(':handler') && { params: HandlerParameters }),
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
  if (type === json) return withContent(document, handler);
  const { content } = await document.parse(handler);
  reply.type(`${type}; charset=utf-8`);
  return content;
}

async function withContent(document: TikaDocument, handler: Handler): Promise<TikaMetadata> {
  const { metadata, content } = await document.parse(handler);
  return { ...metadata, 'X-TIKA:content': content };
}

async function withContentOrException(document: TikaDocument, handler: Handler): Promise<TikaMetadata> {
  try {
    return await withContent(document, handler);
  } catch (error) {
    const exception = error instanceof ConversionError ? exceptionOf(error) : undefined;
    if (exception === undefined) throw error;
    return failureMetadata(exception, await document.mediaType(), document.name);
  }
}
