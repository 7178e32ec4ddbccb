// Who gets in.
import { createHash, timingSafeEqual } from 'node:crypto';
import { isIPv4 } from 'node:net';
import type { FastifyRequest } from 'fastify';
import { RequestError } from '../../document/errors.js';
import type { App } from '../app.js';

export interface AccessOptions {
  /** The address to listen on. By default loopback. */
  host?: string;
  /** Clients must send it as `Authorization: Bearer`. */
  token?: string;
  /** Listen beyond loopback without a token. */
  noAuth?: boolean;
}

export const defaultHost = '127.0.0.1';

export function isLoopback(host: string): boolean {
  const name = host.toLowerCase().replace(/^\[(.*)\]$/, '$1');
  return name === 'localhost' || name === '::1' || (isIPv4(name) && name.startsWith('127.'));
}

export function requireSafeAddress({ host = defaultHost, token, noAuth }: AccessOptions): void {
  if (token || noAuth || isLoopback(host)) return;
  const remedy = 'Set --token, or pass --no-auth if the network is private.';
  throw new RequestError('bad_request', `On ${host}, others could read the documents. ${remedy}`);
}

export function guardAccess(app: App, { token, noAuth, host = defaultHost }: AccessOptions): void {
  // A library user may listen elsewhere than `host` says, so only `noAuth` lifts the check.
  const takesAnyHost = noAuth === true && !isLoopback(host);
  app.addHook('onRequest', async (request) => {
    if (token) {
      if (!request.routeOptions.config.isPublic) requireToken(request, token);
    } else {
      if (!takesAnyHost) requireLoopbackHost(request);
      requireOwnOrigin(request);
    }
    if (Object.keys(request.query ?? {}).some((name) => /^passwords?$/i.test(name))) {
      throw new RequestError(
        'bad_request',
        'A password in a URL ends up in logs. Send the Password header instead.',
      );
    }
  });
}

function requireToken(request: FastifyRequest, token: string): void {
  const given = /^Bearer +(.+)$/i.exec(request.headers.authorization ?? '')?.[1] ?? '';
  const digestOf = (bytes: Buffer): Buffer => createHash('sha256').update(bytes).digest();
  if (timingSafeEqual(digestOf(Buffer.from(given, 'latin1')), digestOf(Buffer.from(token)))) return;
  throw new RequestError(
    'unauthorized',
    'The token is missing or wrong. Send "Authorization: Bearer TOKEN".',
  );
}

/** A web page can point its own name at 127.0.0.1, but cannot make the browser send another name. */
function requireLoopbackHost(request: FastifyRequest): void {
  if (isLoopback((request.headers.host ?? 'localhost').replace(/:\d+$/, ''))) return;
  throw new RequestError('forbidden', 'The Host header is not this machine. Use localhost, or set --token.');
}

function requireOwnOrigin({ headers: { origin, host } }: FastifyRequest): void {
  if (origin === undefined || (URL.canParse(origin) && new URL(origin).host === host?.toLowerCase())) return;
  throw new RequestError(
    'forbidden',
    'Pages of another origin may not call a server without a token. Set --token.',
  );
}
