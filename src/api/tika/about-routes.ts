// The routes on which a Tika server describes itself.
import { Type } from 'typebox';
import { RequestError } from '../../document/errors.js';
import { formatNames, formats } from '../../document/formats.js';
import { foreignKinds } from '../../extractors/loop/foreign-kinds.js';
import type { App } from '../app.js';
import { preferredType } from './accept.js';

/** Clients that look at the version pick their routes and keys by it. */
const version = 'Apache Tika 3.0.0 (textmill)';

interface Description {
  summary: string;
  paths: string[];
  text: string;
  json?: object;
}

const parsers = formatNames.map((format) => ({
  name: `textmill.${format}`,
  composite: false,
  decorated: false,
  supportedTypes: [formats[format].mediaType],
}));

const mediaTypes = Object.fromEntries([
  ...foreignKinds.map(({ mediaType }) => [mediaType, { alias: [] }] as const),
  ...parsers.map(
    ({ name, supportedTypes: [mediaType = ''] }) => [mediaType, { alias: [], parser: name }] as const,
  ),
]);

const descriptions: Description[] = [
  {
    summary: 'The server is there',
    paths: ['/tika'],
    text: `This is Tika Server (${version}). Please PUT\n`,
  },
  { summary: 'The Tika that is imitated', paths: ['/version'], text: version },
  {
    summary: 'The media types that are known; those that are read have a `parser`',
    paths: ['/mime-types'],
    text: `${Object.keys(mediaTypes).sort().join('\n')}\n`,
    json: mediaTypes,
  },
  {
    summary: 'The readers, and their media types',
    paths: ['/parsers', '/parsers/details'],
    text: parsers.map(({ name, supportedTypes }) => `${name}\t${supportedTypes.join(' ')}\n`).join(''),
    json: { name: 'textmill', composite: true, decorated: false, children: parsers },
  },
  {
    summary: 'What tells formats apart',
    paths: ['/detectors'],
    text: 'textmill\n',
    json: { name: 'textmill', composite: false },
  },
];

export function aboutRoutes(scope: App): void {
  const response = { 200: Type.Unknown({ description: 'Text, or with `Accept` JSON where Tika has it' }) };
  for (const { summary, paths, text, json } of descriptions) {
    for (const path of withClosingSlashes(paths)) {
      scope.get(
        path,
        { schema: { summary, tags: ['tika'], hide: path.endsWith('/'), response } },
        async ({ headers }) => {
          const wantsJson =
            preferredType(headers.accept, ['text/plain', 'application/json']) !== 'text/plain';
          return json && wantsJson ? json : text;
        },
      );
    }
  }

  for (const path of ['/language', '/language/*', '/translate', '/translate/*']) {
    scope.route({
      method: ['GET', 'PUT', 'POST'],
      url: path,
      schema: { hide: true },
      handler: refuseLanguages,
    });
  }
}

function refuseLanguages(): never {
  const remedy =
    'Send the text to a service for that. A language that the document declares is dc:language in /meta.';
  throw new RequestError('not_implemented', `textmill neither detects languages nor translates. ${remedy}`);
}

/** Dovecot's usual setting ends in a slash, and Tika takes one anywhere. */
export function withClosingSlashes(paths: string[]): string[] {
  return paths.flatMap((path) => [path, `${path}/`]);
}
