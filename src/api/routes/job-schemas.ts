import { Type } from 'typebox';
import { errorCodes, warningCodes } from '../../document/errors.js';
import { fileStatuses, jobKinds, jobStates, maxListedFailures } from '../../jobs/job.js';
import { mirrorForms } from '../../mirror/forms.js';
import type { PageRequest } from '../../jobs/queue.js';

const count = Type.Integer();
const time = Type.String({ format: 'date-time' });

export const JobSchema = Type.Object(
  {
    id: Type.String(),
    kind: Type.Enum(jobKinds),
    folder: Type.String({ description: 'Under the root, and in the mirror.' }),
    to: Type.Optional(Type.Enum(mirrorForms, { description: 'Absent for text.' })),
    state: Type.Enum(jobStates, { description: 'Failed documents leave a job `done`.' }),
    counts: Type.Object(
      { total: count, converted: count, unchanged: count, failed: count, removed: count, ignored: count },
      { description: '`total` is the documents: converted, unchanged, failed, and those still to do.' },
    ),
    warnings: Type.Object(
      {
        needs_ocr: count,
        partial: count,
        unmapped_characters: count,
        wrong_extension: count,
        // The jobs that release 0.1.0 finished lack these.
        doubtful_text: Type.Optional(count),
        unread_format: Type.Optional(count),
      },
      { description: 'How many documents carry each warning.' },
    ),
    failures: Type.Array(
      Type.Object({ path: Type.String(), code: Type.Enum(errorCodes), message: Type.String() }),
      {
        description: `The first ${maxListedFailures}. The job's files have them all.`,
      },
    ),
    secondPass: Type.Optional(
      Type.Object(
        { total: count, done: count },
        {
          description:
            'The documents whose pictures are read after all text. Until then they count as still to do.',
        },
      ),
    ),
    ocrPages: Type.Optional(Type.Integer({ description: 'The pages that OCR has read so far.' })),
    partsRead: Type.Optional(
      Type.Integer({ description: 'The attachments, members and messages read so far.' }),
    ),
    createdAt: time,
    startedAt: Type.Optional(time),
    finishedAt: Type.Optional(time),
    error: Type.Optional(Type.String({ description: 'Why a `failed` job could not run.' })),
  },
  { title: 'Job', description: 'The job' },
);

const WarningSchema = Type.Object(
  {
    code: Type.Enum([...warningCodes, ...errorCodes]),
    part: Type.Optional(Type.String()),
    isMinor: Type.Optional(Type.Boolean()),
    message: Type.String(),
    pages: Type.Optional(Type.Array(Type.Integer())),
  },
  { title: 'Warning' },
);

export const FileResultSchema = Type.Object(
  {
    path: Type.String(),
    status: Type.Enum(fileStatuses),
    format: Type.Optional(Type.String()),
    warnings: Type.Optional(Type.Array(WarningSchema)),
    code: Type.Optional(Type.Enum(errorCodes)),
    message: Type.Optional(Type.String()),
  },
  { title: 'FileResult' },
);

export const formField = {
  to: Type.Optional(Type.Enum(mirrorForms, { description: 'Markdown and JSON have a mirror of their own.' })),
};

export const JobParameters = Type.Object({ id: Type.String() });

export const PageQuery = Type.Object({
  offset: Type.Integer({ minimum: 0, maximum: 2 ** 31, default: 0 }),
  limit: Type.Integer({ minimum: 1, maximum: 10_000, default: 100 }),
});

export const pageFields = {
  total: count,
  nextOffset: Type.Union([count, Type.Null()], {
    description: 'The `offset` of the next page; null on the last.',
  }),
};

export function pagingOf(
  total: number,
  { offset, limit }: PageRequest,
): { total: number; nextOffset: number | null } {
  return { total, nextOffset: offset + limit < total ? offset + limit : null };
}

export const waitField = {
  wait: Type.Optional(
    Type.Number({
      minimum: 0,
      description: 'Hold the answer until the job ends, for at most this many seconds.',
    }),
  ),
};
