// Accepts a gap that someone has checked, and opens it again.
import { Type } from 'typebox';
import type { Service } from '../../jobs/service.js';
import { acceptGaps, reopenGaps } from '../../search/coverage/accepting.js';
import type { App } from '../app.js';
import { Problem } from '../problems.js';
import { coverageFields } from './coverage.js';

const choiceFields = {
  path: Type.String({ minLength: 1, description: 'As in the list of gaps.' }),
  part: Type.Optional(
    Type.Union([Type.String(), Type.Null()], {
      description: 'Without it, all gaps of the file are meant. Null or empty is the file itself.',
    }),
  ),
};
const Choice = Type.Object(choiceFields, { additionalProperties: false });

const acceptSchema = {
  operationId: 'acceptGap',
  tags: ['mirror'],
  summary: 'Accept a gap that someone has checked, until its file changes',
  body: Type.Object(
    { ...choiceFields, note: Type.String({ minLength: 1, description: 'What was checked, and by whom.' }) },
    { additionalProperties: false },
  ),
  response: {
    200: Type.Object({ accepted: coverageFields.accepted }, { description: 'The gaps that it accepted' }),
    '4xx': Problem,
  },
};

const reopenSchema = {
  operationId: 'reopenGap',
  tags: ['mirror'],
  summary: 'Make an accepted gap a gap again',
  querystring: Choice,
  response: {
    200: Type.Object({ reopened: Type.Integer() }, { description: 'How many gaps are open again' }),
    '4xx': Problem,
  },
};

export function acceptedGapRoutes(app: App, { mirror }: Service): void {
  app.post('/v1/gaps/accepted', { schema: acceptSchema }, async ({ body: { path, part, note } }) => ({
    accepted: await acceptGaps(mirror, { path, part: part === '' ? null : part }, note),
  }));

  app.delete(
    '/v1/gaps/accepted',
    {
      schema: reopenSchema,
      // A client may well send the body with which it accepted the gap.
      preValidation: async (request) => {
        const { path, part } = (request.body ?? {}) as Partial<typeof request.query>;
        if (path !== undefined) request.query = { path, part };
      },
    },
    ({ query: { path, part } }) => ({
      reopened: reopenGaps(mirror, { path, part: part === '' ? null : part }),
    }),
  );
}
