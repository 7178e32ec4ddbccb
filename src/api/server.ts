import { randomUUID } from 'node:crypto';
import type { IncomingMessage } from 'node:http';
import type { TypeBoxTypeProvider } from '@fastify/type-provider-typebox';
import Fastify, { type FastifyInstance, type FastifyRequest } from 'fastify';
import { RequestError } from '../document/errors.js';
import { drainMs } from '../jobs/queue.js';
import { openService, type Service, type ServiceOptions } from '../jobs/service.js';
import { guardAccess, requireSafeAddress, type AccessOptions } from './requests/access.js';
import type { App } from './app.js';
import { acceptedGapRoutes } from './routes/accepted-gaps.js';
import { convertRoutes } from './routes/convert.js';
import { openApiRoute } from './openapi.js';
import { healthRoutes } from './routes/health.js';
import { jobRoutes } from './routes/jobs.js';
import { namesRoutes } from './routes/names.js';
import { pageRoutes } from './page-routes.js';
import { sendProblem } from './problems.js';
import { parseQueryString } from './requests/query-string.js';
import { spellBooleans } from './requests/reading-options.js';
import { searchRoutes } from './routes/search.js';
import { sourceRoutes, type SourceOptions } from './routes/sources.js';
import { submitRoutes } from './routes/submit.js';
import { textRoutes } from './routes/texts.js';
import { tikaRoutes } from './tika/routes.js';
import { warnOfUnknownParameters } from './requests/unknown-parameters.js';
import { uploadRoutes } from './routes/uploads.js';

export interface ServerOptions extends ServiceOptions, AccessOptions, SourceOptions {
  /** One of pino's levels, for JSON lines on standard output. By default `silent`. */
  logLevel?: string;
}

/** For a whole request to arrive, so that a stalled upload does not keep its files for ever. */
const requestTimeoutMs = 60 * 60 * 1000;

/** The server, ready for `listen`. Its `close` lets work in progress finish, and ends the child processes. */
export async function buildServer(options: ServerOptions): Promise<FastifyInstance> {
  requireSafeAddress(options);
  const app: App = Fastify({
    logger: { level: options.logLevel ?? 'silent', serializers: { req: loggedRequest } },
    genReqId: requestIdOf,
    requestTimeout: requestTimeoutMs,
    frameworkErrors: sendProblem,
    routerOptions: { querystringParser: parseQueryString },
    ajv: { customOptions: { removeAdditional: false } },
  }).withTypeProvider<TypeBoxTypeProvider>();
  const service = await openService({ ...options, defaults: { ...options.defaults } }, app.log);

  addCommonHooks(app);
  warnOfUnknownParameters(app);
  guardAccess(app, options);
  closeGracefully(app, service);

  await openApiRoute(app);
  healthRoutes(app, service);
  jobRoutes(app, service);
  uploadRoutes(app, service);
  textRoutes(app, service);
  sourceRoutes(app, service, options);
  searchRoutes(app, service);
  acceptedGapRoutes(app, service);
  namesRoutes(app, service, options);
  pageRoutes(app);
  await app.register((scope) => convertRoutes(scope, service));
  await app.register((scope) => submitRoutes(scope, service, options));
  await app.register((scope) => tikaRoutes(scope, service));
  return app;
}

/** Without the query, which holds what people search for. */
function loggedRequest({ method, url, ip }: FastifyRequest): Record<string, unknown> {
  return { method, url: url.split('?')[0], remoteAddress: ip };
}

function requestIdOf({ headers }: IncomingMessage): string {
  const given = headers['x-request-id'];
  return typeof given === 'string' && /^[\w.:-]{1,128}$/.test(given) ? given : randomUUID();
}

function addCommonHooks(app: App): void {
  app.addHook('onRequest', async (request, reply) => {
    // A document's text must never be taken for a page. Routes that serve pages set their own policy.
    reply.headers({
      'x-request-id': request.id,
      'x-content-type-options': 'nosniff',
      'content-security-policy': "default-src 'none'; frame-ancestors 'none'",
      'cache-control': 'no-store',
    });
  });
  app.addHook('preValidation', async ({ query, routeOptions }) => {
    const schema = routeOptions.schema?.querystring as { properties?: object } | undefined;
    spellBooleans(query as Record<string, unknown>, schema?.properties ?? {});
  });
  app.setErrorHandler(sendProblem);
  app.setNotFoundHandler(({ method }) => {
    throw new RequestError('not_found', `There is no such route for ${method}. /docs lists the routes.`);
  });
}

function closeGracefully(app: App, service: Service): void {
  let timer: NodeJS.Timeout | undefined;
  app.addHook('preClose', async () => {
    void service.drain();
    const deadlineMs = Date.now() + drainMs;
    // A connection that is kept alive after its last answer would hold the server open.
    timer = setInterval(() => {
      if (Date.now() < deadlineMs) app.server.closeIdleConnections();
      else app.server.closeAllConnections();
    }, 100);
  });
  app.addHook('onClose', async () => {
    clearInterval(timer);
    await service.close();
  });
}
