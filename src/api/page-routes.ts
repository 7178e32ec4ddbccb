import { readdirSync, readFileSync } from 'node:fs';
import { extname } from 'node:path';
import type { App } from './app.js';

const directory = new URL('page/', import.meta.url);

const mediaTypes = new Map([
  ['.html', 'text/html; charset=utf-8'],
  ['.css', 'text/css; charset=utf-8'],
  ['.js', 'text/javascript; charset=utf-8'],
  ['.svg', 'image/svg+xml'],
]);

/** Nothing from outside, nothing inline, and no way for a script to turn a string into markup. */
const policy = [
  "default-src 'none'",
  "script-src 'self'",
  "style-src 'self'",
  "img-src 'self'",
  "connect-src 'self'",
  "base-uri 'none'",
  "form-action 'none'",
  "frame-ancestors 'none'",
  "require-trusted-types-for 'script'",
].join('; ');

/** The page's files need no token: they are the same on every server, and the page is what asks for it. */
export function pageRoutes(app: App): void {
  const options = { config: { isPublic: true }, logLevel: 'warn', schema: { hide: true } } as const;
  for (const name of readdirSync(directory)) {
    const mediaType = mediaTypes.get(extname(name));
    if (!mediaType) continue;
    const content = readFileSync(new URL(name, directory));
    app.get(name === 'index.html' ? '/' : `/page/${name}`, options, (_, reply) =>
      reply.type(mediaType).header('content-security-policy', policy).send(content),
    );
  }
}
