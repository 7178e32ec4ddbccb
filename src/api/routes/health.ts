import { accessSync, constants } from 'node:fs';
import { collectDefaultMetrics, Gauge, Histogram, Registry } from 'prom-client';
import { Type } from 'typebox';
import { RequestError } from '../../document/errors.js';
import { readFailure, writeFailure } from '../../document/file-errors.js';
import type { Service } from '../../jobs/service.js';
import type { Mirror } from '../../mirror/mirror.js';
import type { App } from '../app.js';
import { Problem } from '../problems.js';

const tags = ['operations'];
const Status = Type.Object({ status: Type.String() }, { title: 'Status', description: 'All is well' });
/** Probes come every few seconds, and would drown the log. */
const probe = { config: { isPublic: true }, logLevel: 'warn' } as const;

export function healthRoutes(app: App, service: Service): void {
  const healthSchema = {
    operationId: 'getHealth',
    summary: 'The process is alive',
    tags,
    response: { 200: Status },
  };
  app.get('/health', { ...probe, schema: healthSchema }, async () => ({ status: 'ok' }));

  const readySchema = {
    operationId: 'getReadiness',
    summary: 'The server is able to work',
    tags,
    response: { 200: Status, 503: Problem },
  };
  app.get('/ready', { ...probe, schema: readySchema }, async () => {
    await service.queue.countUnfinished();
    requireVolumes(service.mirror);
    return { status: 'ready' };
  });

  const registry = metricsOf(app, service);
  app.get(
    '/metrics',
    { logLevel: 'warn', schema: { operationId: 'getMetrics', summary: 'Metrics for Prometheus', tags } },
    (_, reply) => {
      reply.type(registry.contentType);
      return registry.metrics();
    },
  );
}

function requireVolumes({ root, out }: Mirror): void {
  try {
    accessSync(root, constants.R_OK);
  } catch (error) {
    throw new RequestError('unavailable', readFailure('The root', error).message);
  }
  try {
    accessSync(out, constants.W_OK);
  } catch (error) {
    throw new RequestError('unavailable', writeFailure('The mirror', error).message);
  }
}

function metricsOf(app: App, { pool, queue }: Service): Registry {
  const registry = new Registry();
  const registers = [registry];
  collectDefaultMetrics({ register: registry });

  function addGauge(name: string, help: string, read: () => number | Promise<number>): void {
    const gauge: Gauge = new Gauge({ name, help, registers, collect: async () => gauge.set(await read()) });
  }
  addGauge('textmill_pool_size', 'Documents that this process can read at once', () => pool.size);
  addGauge('textmill_pool_busy', 'Documents being read by this process', () => pool.busyCount);
  addGauge('textmill_pool_waiting', 'Documents waiting for a child of this process', () => pool.waitingCount);
  addGauge('textmill_jobs_unfinished', 'Jobs queued or running', () =>
    queue.countUnfinished().catch(() => NaN),
  );

  const documents = new Histogram({
    name: 'textmill_document_seconds',
    help: 'Time to read a document in this process, by outcome: ok or the code of the failure',
    labelNames: ['outcome'],
    buckets: [0.01, 0.1, 1, 10, 100],
    registers,
  });
  pool.onTaskEnd = (outcome, seconds) => documents.observe({ outcome }, seconds);

  const requests = new Histogram({
    name: 'textmill_http_request_seconds',
    help: 'Time to answer a request',
    labelNames: ['method', 'route', 'status'],
    buckets: [0.01, 0.1, 1, 10, 100],
    registers,
  });
  app.addHook('onResponse', async ({ method, routeOptions }, reply) => {
    requests.observe(
      { method, route: routeOptions.url ?? 'none', status: reply.statusCode },
      reply.elapsedTime / 1000,
    );
  });
  return registry;
}
