// The OpenAPI file, made from the routes' schemas.
import swagger from '@fastify/swagger';
import type { App } from './app.js';

type Content = Record<string, { schema?: object }>;

interface Operation {
  operationId?: string;
  parameters?: { name: string; required?: boolean; schema?: { default?: unknown } }[];
  requestBody?: { content: Content };
  responses: Record<string, { content?: Content }>;
}

interface OpenApi {
  paths: Record<string, Record<string, Operation>>;
  components: { schemas?: Record<string, object> };
}

const tags = [
  { name: 'documents', description: 'One document at a time.' },
  { name: 'jobs', description: 'Many documents: a folder, or an upload.' },
  { name: 'mirror', description: 'The text that jobs have written.' },
  { name: 'operations', description: 'For probes and monitoring.' },
  { name: 'tika', description: "Apache Tika's routes, for the applications that speak to it." },
];

const file = { type: 'string', format: 'binary' };
const oneDocument = { 'application/octet-stream': { schema: file }, 'multipart/form-data': formWith(file) };
const upload = {
  'multipart/form-data': formWith({ type: 'array', items: file }),
  'application/zip': { schema: file },
};

function formWith(field: object): { schema: object } {
  return { schema: { type: 'object', properties: { file: field }, required: ['file'] } };
}

/** Comes before the other routes, because it learns of them as they are added. */
export async function openApiRoute(app: App): Promise<void> {
  await app.register(swagger, {
    openapi: {
      openapi: '3.1.0',
      info: {
        title: 'textmill',
        version: '1',
        description:
          'Turns documents, sheets, slides, mail and scans into text, and searches it. If the server has a token, send ' +
          '`Authorization: Bearer TOKEN`. Errors are RFC 9457 problems with a stable `code`.',
      },
      tags,
      components: { securitySchemes: { token: { type: 'http', scheme: 'bearer' } } },
      security: [{ token: [] }, {}],
    },
  });

  let api: OpenApi | undefined;
  app.get('/docs/json', { config: { isPublic: true }, schema: { hide: true } }, async () => {
    api ??= withNamedSchemas(completed(app.swagger() as unknown as OpenApi));
    return api;
  });
}

/** Adds what the routes' schemas cannot say. */
function completed(api: OpenApi): OpenApi {
  const paths = Object.entries(api.paths).map(([route, operations]) => {
    const path = route.replace('{*}', '{path}');
    for (const [method, operation] of Object.entries(operations)) complete(operation, method, path);
    return [path, operations] as const;
  });
  return { ...api, paths: Object.fromEntries(paths) };
}

function complete(operation: Operation, method: string, path: string): void {
  // Such as `putRmetaHandler`, for a route that has no name of its own.
  operation.operationId ??= method + path.replace(/\W+(\w?)/g, (_, letter: string) => letter.toUpperCase());
  // A body that is streamed to disk has no schema, since Fastify would check it.
  if (method === 'put' || method === 'post') operation.requestBody ??= { content: oneDocument };
  if (operation.operationId === 'startJob') Object.assign(operation.requestBody?.content ?? {}, upload);
  for (const parameter of operation.parameters ?? []) {
    if (parameter.name === '*') parameter.name = 'path';
    // The schemas require these only so that handlers can count on the default.
    if (parameter.schema?.default !== undefined) parameter.required = false;
  }
  for (const [status, response] of Object.entries(operation.responses)) {
    const problem = /^[45]/.test(status) && response.content?.['application/json'];
    if (problem) response.content = { 'application/problem+json': problem };
  }
}

/** A schema that has a `title` stands once under that name, and is referred to elsewhere. */
function withNamedSchemas(api: OpenApi): OpenApi {
  const schemas: Record<string, object> = {};
  const paths = JSON.parse(JSON.stringify(api.paths), (_, value: NamedSchema | null) => {
    if (typeof value?.title !== 'string') return value;
    const required = value.required?.filter((name) => value.properties?.[name]?.default === undefined);
    schemas[value.title] = { ...value, required };
    return { $ref: `#/components/schemas/${value.title}` };
  }) as OpenApi['paths'];
  return { ...api, paths, components: { ...api.components, schemas } };
}

interface NamedSchema {
  title?: unknown;
  required?: string[];
  properties?: Record<string, { default?: unknown }>;
}
