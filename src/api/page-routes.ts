import { readdirSync } from 'node:fs';
import { readFile } from 'node:fs/promises';
import { createRequire } from 'node:module';
import { extname } from 'node:path';
import { Type } from 'typebox';
import { RequestError } from '../document/errors.js';
import type { App } from './app.js';

/** Where scripts/build-page.js puts the files. It is the same from `src/api` and from `dist/api`. */
const directory = new URL('../../dist/api/page/', import.meta.url);

const mediaTypes = new Map([
  ['.html', 'text/html; charset=utf-8'],
  ['.css', 'text/css; charset=utf-8'],
  ['.js', 'text/javascript; charset=utf-8'],
  ['.mjs', 'text/javascript; charset=utf-8'],
  ['.svg', 'image/svg+xml'],
]);

const nothingFromOutside =
  "default-src 'none'; script-src 'self'; connect-src 'self'; base-uri 'none'; form-action 'none'; frame-ancestors 'none'";

/** Nothing inline, and no way for a script to turn a string into markup. */
const pagePolicy = `${nothingFromOutside}; style-src 'self'; img-src 'self'; require-trusted-types-for 'script'; trusted-types pdf-worker`;

/** RapiDoc styles its elements inline. */
const explorerPolicy = `${nothingFromOutside}; style-src 'unsafe-inline'; img-src 'self' data:`;

const pages = new Map([
  ['index.html', { url: '/', policy: pagePolicy }],
  ['docs.html', { url: '/docs', policy: explorerPolicy }],
]);

/** A worker has the policy of its own script. That of pdf.js decodes pictures in WebAssembly. */
const workerPolicy = "default-src 'none'; script-src 'self' 'wasm-unsafe-eval'; connect-src 'self'";

/** What pdf.js needs to draw a page. Its sandbox for the scripts of a PDF is not among them. */
const pdfJsFile = /^(legacy\/build\/pdf(\.worker)?\.min\.mjs|(cmaps|iccs|standard_fonts|wasm)\/[\w-]+\.\w+)$/;

/** The page's files need no token: they are the same on every server, and the page is what asks for it. */
export function pageRoutes(app: App): void {
  const options = { config: { isPublic: true }, logLevel: 'warn', schema: { hide: true } } as const;
  for (const name of readdirSync(directory)) {
    const mediaType = mediaTypes.get(extname(name));
    if (!mediaType) continue;
    const { url, policy } = pages.get(name) ?? { url: `/page/${name}`, policy: pagePolicy };
    app.get(url, options, async (_, reply) => {
      const content = await readFile(new URL(name, directory));
      return reply.type(mediaType).header('content-security-policy', policy).send(content);
    });
  }

  const schema = { ...options.schema, params: Type.Object({ '*': Type.String() }) };
  app.get('/page/pdfjs/*', { ...options, schema }, async ({ params: { '*': path } }, reply) => {
    const content = pdfJsFile.test(path) && (await readPdfJsFile(path).catch(() => undefined));
    if (!content) throw new RequestError('not_found', 'The page has no such file.');
    reply.type(mediaTypes.get(extname(path)) ?? 'application/octet-stream');
    return reply.header('content-security-policy', workerPolicy).send(content);
  });
}

async function readPdfJsFile(path: string): Promise<Buffer> {
  return readFile(createRequire(import.meta.url).resolve(`pdfjs-dist/${path}`));
}
