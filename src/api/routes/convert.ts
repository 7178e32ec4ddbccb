import { Type } from 'typebox';
import { outputForms } from '../../document/formats.js';
import { writers } from '../../document/writers/index.js';
import type { Service } from '../../jobs/service.js';
import { type App } from '../app.js';
import { contentOfForms, PasswordHeader } from './document-schemas.js';
import { Problem } from '../problems.js';
import { readingFields } from '../requests/reading-options.js';
import { streamBodies } from '../requests/receiving.js';
import { convertReceived, withReceivedDocument } from '../requests/received-document.js';

const schema = {
  operationId: 'convert',
  summary: 'Convert one document',
  description: 'The body is the document, of any content type, or a multipart form with one file.',
  tags: ['documents'],
  querystring: Type.Object({ to: Type.Enum(outputForms, { default: 'text' }), ...readingFields }),
  headers: PasswordHeader,
  response: {
    200: {
      description: 'The text, or the form that `to` names',
      headers: {
        'Textmill-Format': Type.String({ description: 'The format that the bytes turned out to have.' }),
        'Textmill-Engine': Type.String(),
        'Textmill-Warnings': Type.String({ description: 'Their codes, where text may be missing.' }),
      },
      content: contentOfForms(outputForms),
    },
    '4xx': Problem,
  },
};

export async function convertRoutes(scope: App, service: Service): Promise<void> {
  await streamBodies(scope);

  scope.post('/v1/convert', { schema }, async (request, reply) => {
    const { to } = request.query;
    const { output, format, engine } = await withReceivedDocument(service, request, (document) =>
      convertReceived(service, reply, document, { writer: to }, request.query),
    );
    reply.type(writers[to].mediaType).headers({ 'textmill-format': format, 'textmill-engine': engine });
    return output;
  });
}
