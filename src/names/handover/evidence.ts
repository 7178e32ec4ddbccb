// What a report needs besides the hits, for someone who was not there to trust it.
import { createRequire } from 'node:module';
import { defaultReadOptions } from '../../document/options.js';
import type { Mirror } from '../../mirror/mirror.js';
import { isUploadPath } from '../../mirror/paths.js';
import type { CoverageReport } from '../../search/coverage/report.js';
import type { Coverage } from '../../search/coverage/gaps.js';
import type { ScopeQuery } from '../../search/query.js';
import { Scope } from '../../search/scope.js';

export interface Evidence extends Coverage {
  root: string;
  version: string;
  /** A sentence, where not all of the root was searched. */
  limitedTo?: string;
  /** Such as `ocr: auto`. Never a password. */
  options: string[];
  fileCount: number;
  searchedPaths(): string[];
}

export function evidenceOf(
  mirror: Mirror,
  query: ScopeQuery,
  coverage: CoverageReport,
  options: { near?: boolean },
): Evidence {
  const { version } = createRequire(import.meta.url)('../../../package.json') as { version: string };
  const { folder = '', globs = [] } = query;
  const limits = [
    ...(folder === '' ? [] : [`${isUploadPath(folder) ? 'the upload' : 'the folder'} "${folder}"`]),
    ...(globs.length > 0 ? [`the paths that match ${globs.map((glob) => `"${glob}"`).join(', ')}`] : []),
  ];
  const { ocr, ocrLanguage, hidden } = defaultReadOptions;
  const settings = Object.entries({
    ocr,
    ocrLanguage,
    hidden,
    ...mirror.record.optionsOf(folder),
    near: options.near ?? false,
  });
  return {
    ...coverage.summary(Infinity),
    root: mirror.root,
    version,
    limitedTo: limits.length > 0 ? `The search was limited to ${limits.join(', and to ')}.` : undefined,
    options: settings
      .filter(([, value]) => value !== undefined)
      .map(([name, value]) => `${name}: ${String(value)}`),
    fileCount: coverage.fileCount,
    searchedPaths: () => new Scope(mirror, query).entriesWithText().map(({ path }) => path),
  };
}
