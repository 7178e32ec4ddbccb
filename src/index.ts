// The library. All that is exported here is a promise to its users; docs/library.md describes it.
import type { FastifyInstance } from 'fastify';
import type { ServerOptions } from './api/server.js';

export { ConversionError, RequestError } from './document/errors.js';
export { extract, type Extracted, type ExtractedPart, type ExtractOptions } from './library/extract.js';
export { convertFolder, search } from './library/folders.js';
export { status, type StatusOptions } from './library/status.js';
export { findNames, type NamesOptions, type NamesReport } from './library/names.js';

export type { ErrorCode, RequestErrorCode, Warning } from './document/errors.js';
export type { Format } from './document/formats.js';
export type { Metadata } from './document/model.js';
export type { Chunk } from './document/writers/chunks/index.js';
export type * from './document/writers/json-shape.js';
export type { Job } from './jobs/job.js';
export type { NameEntry, NameHit, Person } from './library/names.js';
export type { FolderOptions, SearchOptions, SearchResult } from './library/folders.js';
export type { AcceptedGap, Coverage, Gap } from './search/coverage/gaps.js';
export type { Hit } from './search/query.js';
export type { ServerOptions };

/** The server, ready for `listen`. Its `close` lets work in progress finish, and ends the child processes. */
export async function buildServer(options: ServerOptions): Promise<FastifyInstance> {
  // Loaded on use, because Fastify takes longer to load than all the rest.
  return (await import('./api/server.js')).buildServer(options);
}
