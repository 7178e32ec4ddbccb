import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { folderByForm, mirrorForms, type MirrorForm } from '../mirror/forms.js';
import { Mirror } from '../mirror/mirror.js';
import { privateFolder } from '../mirror/paths.js';
import { surveyFolder } from '../mirror/sources/survey.js';
import { CoverageReport } from '../search/coverage/report.js';
import type { Coverage } from '../search/coverage/gaps.js';
import { requireChoice } from './options.js';

export interface StatusOptions {
  out?: string;
  /** The mirror to ask. By default it is that of text, or else one that the folder has. */
  to?: MirrorForm;
  globs?: string[];
  signal?: AbortSignal;
}

/** All that a search of the mirror as it is would miss. Nothing is converted. */
export async function status(folder: string, options: StatusOptions = {}): Promise<Coverage> {
  const { globs, signal } = options;
  const mirror = mirrorForStatus(folder, options);
  try {
    return new CoverageReport(mirror, { globs }, await surveyFolder(mirror, '', signal)).summary(Infinity);
  } finally {
    mirror.close();
  }
}

export function mirrorForStatus(root: string, { out, to }: StatusOptions): Mirror {
  requireChoice('to', to, mirrorForms);
  const exists = (form: MirrorForm): boolean => existsSync(join(root, folderByForm[form], privateFolder));
  const form = to ?? (out === undefined ? mirrorForms.find(exists) : undefined);
  return new Mirror({ root, out, form, isLookedAtOnly: true });
}
