// A parameter that means nothing here is named in the answer, so that it does not seem to have worked.
import type { FastifyRequest } from 'fastify';
import type { App } from '../app.js';

const maxNamed = 10;
const maxNameLength = 64;

const inForms = new WeakMap<FastifyRequest, string[]>();

export function noteUnknownFields(request: FastifyRequest, fields: object, known: object): void {
  inForms.set(request, unknownIn(fields, known));
}

export function warnOfUnknownParameters(app: App): void {
  app.addHook('onSend', (request, reply, payload, done) => {
    const { url, schema } = request.routeOptions;
    const { properties = {} } = (schema?.querystring ?? {}) as { properties?: object };
    const inQuery = url?.startsWith('/v1/') ? unknownIn(request.query ?? {}, properties) : [];
    const names = [...inQuery, ...(inForms.get(request) ?? [])].slice(0, maxNamed).map(headerSafe);
    // RFC 7234, §5.5.7: a warning that stays true.
    if (names.length > 0)
      reply.header('warning', `299 textmill "Unknown parameter, ignored: ${names.join(', ')}"`);
    done(null, payload);
  });
}

function unknownIn(given: object, known: object): string[] {
  return Object.keys(given).filter((name) => !Object.hasOwn(known, name));
}

function headerSafe(name: string): string {
  return name.slice(0, maxNameLength).replace(/[^\w.[\]-]/g, '?');
}
