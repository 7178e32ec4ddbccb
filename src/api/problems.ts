// Errors as RFC 9457 problems.
import { STATUS_CODES } from 'node:http';
import type { FastifyError, FastifyReply, FastifyRequest } from 'fastify';
import { Type, type Static } from 'typebox';
import { ConversionError, RequestError, type ErrorCode, type RequestErrorCode } from '../document/errors.js';

const statuses: Record<ErrorCode | RequestErrorCode, number> = {
  unsupported_format: 415,
  too_large: 413,
  encrypted: 422,
  corrupt: 422,
  timeout: 422,
  out_of_memory: 422,
  disk_full: 507,
  unreadable: 500,
  output_exists: 409,
  bad_request: 400,
  bad_pattern: 400,
  unauthorized: 401,
  forbidden: 403,
  outside_root: 403,
  not_found: 404,
  unsupported_media_type: 415,
  too_many_jobs: 429,
  search_timeout: 422,
  not_implemented: 501,
  unavailable: 503,
};

const retryAfterSeconds = 5;
const discardBodyMs = 5000;

export const Problem = Type.Object(
  {
    type: Type.String(),
    title: Type.String(),
    status: Type.Integer(),
    code: Type.String({ description: 'Stable: branch on this.' }),
    detail: Type.String({ description: 'The cause and the remedy.' }),
    message: Type.String({ description: 'The same as `detail`, under the name that failures of a job use.' }),
    requestId: Type.String(),
  },
  { title: 'Problem', description: 'An RFC 9457 problem' },
);

type Cause = Pick<Static<typeof Problem>, 'status' | 'code' | 'message'>;

function causeOf(error: unknown): Cause {
  if (error instanceof ConversionError || error instanceof RequestError) {
    return { status: statuses[error.code], code: error.code, message: error.message };
  }
  const { statusCode: status = 500, message, validation, validationContext } = error as FastifyError;
  if (validation)
    return { status, code: 'bad_request', message: invalidInput(validationContext, validation) };
  if (status === 413) return { status, code: 'too_large', message: `${message}.` };
  if (status === 415) return { status, code: 'unsupported_media_type', message: `${message}. See /docs.` };
  if (status < 500) return { status, code: 'bad_request', message: `${message}. See /docs.` };
  return {
    status: 500,
    code: 'internal',
    message: 'textmill failed. Its log has the cause, under the request id.',
  };
}

export function invalidInput(place: string | undefined, faults: FastifyError['validation']): string {
  const { instancePath = '', message = 'is not valid', params = {} } = faults?.[0] ?? {};
  const subject = instancePath === '' ? `The ${place}` : `"${instancePath.slice(1)}" in the ${place}`;
  const detail = params.allowedValues ?? params.additionalProperty;
  return `${subject} ${message}${detail === undefined ? '' : `: ${String(detail)}`}. See /docs.`;
}

export function sendProblem(error: unknown, request: FastifyRequest, reply: FastifyReply): void {
  const { status, code, message } = causeOf(error);
  if (status === 500 && !reply.raw.destroyed) request.log.error({ err: error }, 'request failed');
  if (status === 429 || status === 503) reply.header('retry-after', retryAfterSeconds);
  if (status === 401) reply.header('www-authenticate', 'Bearer');
  discardBody(request);
  const title = STATUS_CODES[status];
  const problem = {
    type: 'about:blank',
    title,
    status,
    code,
    detail: message,
    message,
    requestId: request.id,
  };
  void reply.code(status).type('application/problem+json').send(JSON.stringify(problem));
}

/** Closing on a client that is still sending would hide the answer from it, so it gets a while to notice. */
function discardBody({ raw }: FastifyRequest): void {
  if (raw.complete || raw.destroyed) return;
  raw.unpipe();
  raw.resume();
  const timer = setTimeout(() => raw.complete || raw.destroy(), discardBodyMs).unref();
  raw.once('close', () => clearTimeout(timer));
}
