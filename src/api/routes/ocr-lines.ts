// Where OCR found each line, so that a hit can be marked on a scan.
import { Type } from 'typebox';
import { RequestError } from '../../document/errors.js';
import type { Mirror } from '../../mirror/mirror.js';
import { mirrorPathOf } from '../../mirror/paths.js';
import type { App } from '../app.js';
import { Problem } from '../problems.js';

const OcrLine = Type.Object({
  page: Type.Integer(),
  text: Type.String(),
  box: Type.Array(Type.Number(), {
    description: 'Left, top, right and bottom, as shares from 0 to 1 of the page as it is shown.',
  }),
});

const schema = {
  operationId: 'listOcrLines',
  summary: 'List the lines that OCR has read, with their places',
  description: 'For the pages of a PDF or a TIFF, and for a picture file, which is page 1.',
  tags: ['mirror'],
  params: Type.Object({ '*': Type.String({ description: 'Such as `scans/lease.pdf`.' }) }),
  querystring: Type.Object({
    part: Type.Optional(Type.String({ description: 'An attachment or a member, as a hit names it.' })),
    page: Type.Optional(Type.Integer({ minimum: 1, description: 'By default, all pages.' })),
  }),
  response: {
    200: Type.Object({ lines: Type.Array(OcrLine) }, { description: 'The lines' }),
    '4xx': Problem,
  },
};

export function ocrLineRoutes(app: App, mirror: Mirror): void {
  app.get('/v1/ocr-lines/*', { schema }, async ({ params, query: { part, page } }) => {
    const path = mirrorPathOf(mirror.root, params['*']);
    const entry = mirror.record.refresh().entries.get(path);
    if (!entry?.text) {
      const remedy = "Give the source's path, and run a job on its folder first.";
      throw new RequestError('not_found', `"${path}" has no text. ${remedy}`);
    }
    const lines =
      mirror.details.readOcrLines(entry).find((each) => each.part === (part || null))?.lines ?? [];
    return { lines: lines.filter((line) => page === undefined || line.page === page) };
  });
}
