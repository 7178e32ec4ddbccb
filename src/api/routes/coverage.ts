// The scope of a request, and what every answer says of its coverage.
import { Type, type Static } from 'typebox';
import { RequestError } from '../../document/errors.js';
import { requireJob } from '../../jobs/queue.js';
import type { Service } from '../../jobs/service.js';
import { existingFolderOf } from '../../mirror/paths.js';
import { recentSurvey } from '../../mirror/sources/survey.js';
import { CoverageReport } from '../../search/coverage/report.js';
import { gapReasons } from '../../search/coverage/gaps.js';
import { type ScopeQuery } from '../../search/query.js';

export const ScopeRequest = Type.Object({
  folder: Type.Optional(Type.String({ description: 'This folder of the root only.' })),
  job: Type.Optional(Type.String({ description: "This job's folder or upload only." })),
  glob: Type.Optional(
    Type.Array(Type.String({ minLength: 1 }), {
      description: 'On the paths of the sources: `*.pdf`, `!drafts`.',
    }),
  ),
});

export const Part = Type.Union([Type.String(), Type.Null()], {
  description: 'An attachment or a member of an archive, such as `old.zip/invoice.pdf`.',
});

const gapFields = { path: Type.String(), part: Part, reason: Type.Enum(gapReasons), message: Type.String() };

export const coverageFields = {
  complete: Type.Boolean({
    description: 'Every file of the scope that may hold text is searched whole, or its gaps are accepted.',
  }),
  checkedAt: Type.String({ format: 'date-time', description: 'When the folder was listed.' }),
  gapCount: Type.Integer(),
  gaps: Type.Array(Type.Object(gapFields, { title: 'Gap' }), {
    description: 'What is not searched, and why. A search gives the first 100.',
  }),
  accepted: Type.Array(
    Type.Object(
      { ...gapFields, note: Type.String(), at: Type.String({ format: 'date-time' }) },
      { title: 'AcceptedGap' },
    ),
    { description: 'The gaps that someone has checked. They are not in `gaps`.' },
  ),
  picturesNotRead: Type.Integer({
    description: 'Pictures with room for words that seemed to show none, or were passed over with OCR off.',
  }),
};

export async function scopeOf(
  { mirror, queue }: Service,
  { folder, job, glob: globs, exact }: Static<typeof ScopeRequest> & { exact?: boolean },
): Promise<ScopeQuery> {
  if (job === undefined) return { folder: folder ? existingFolderOf(mirror.root, folder) : '', globs, exact };
  if (folder !== undefined) throw new RequestError('bad_request', 'Give a folder or a job, not both.');
  const found = await requireJob(queue, job);
  if (found.kind === 'upload' && found.to) {
    const cause = `That upload was converted to ${found.to}, and only text is searched`;
    throw new RequestError('bad_request', `${cause}. Upload it again without "to".`);
  }
  return { folder: found.folder, globs, exact };
}

/** Call it before the search. */
export async function reportOn(
  { mirror }: Service,
  scope: ScopeQuery,
  signal: AbortSignal,
): Promise<CoverageReport> {
  const survey = await recentSurvey(mirror, scope.folder ?? '');
  signal.throwIfAborted();
  return new CoverageReport(mirror, scope, survey);
}
