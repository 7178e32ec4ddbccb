import { describe } from 'vitest';
import { findProgram } from '../../src/document/programs.js';

const debianPackages = {
  'redis-server': 'redis-server',
  chromium: 'chromium',
  tesseract: 'tesseract-ocr',
  soffice: 'libreoffice-writer',
};

/** Declares tests that need a system program. Without it they are skipped, except in CI, where that fails. */
export function describeWith(program, name, declareTests) {
  const path = findProgram(program);
  if (path) return describe(name, () => declareTests(path));
  const advice = `"${name}" needs ${program} on the PATH (Debian: apt-get install ${debianPackages[program]}).`;
  if (process.env.CI) throw new Error(advice);
  process.stderr.write(`Skipped: ${advice}\n`);
  return describe.skip(name, () => declareTests(program));
}
