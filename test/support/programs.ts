import { describe } from 'vitest';
import { findProgram } from '../../src/document/programs.js';

const installCommands = {
  'redis-server': 'apt-get install redis-server',
  chromium: 'apt-get install chromium',
  'firefox-esr': 'apt-get install firefox-esr',
  tesseract: 'apt-get install tesseract-ocr',
  soffice: 'apt-get install libreoffice-writer',
  pwsh: 'micromamba install -c conda-forge powershell',
};

/** Declares tests that need a system program. Without it they are skipped, except in CI, where that fails. */
export function describeWith(program, name, declareTests) {
  const path = findProgram(program);
  if (path) return describe(name, () => declareTests(path));
  const advice = `"${name}" needs ${program} on the PATH (for example: ${installCommands[program]}).`;
  if (process.env.CI) throw new Error(advice);
  process.stderr.write(`Skipped: ${advice}\n`);
  return describe.skip(name, () => declareTests(program));
}
