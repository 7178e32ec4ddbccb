// The command starts from a bundle, with V8's bytecode for it.
import { cpSync, readdirSync, renameSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { expect, test } from 'vitest';
import { rtf, temporaryFolder } from '../support/folders.js';
import { start, textmill } from '../support/processes.js';

const project = fileURLToPath(new URL('../..', import.meta.url));

/** Runs in the command and in its children, and notes what V8 says of each cache that it is given. */
const cacheWatcher = `
  const vm = require('node:vm');
  vm.Script = class extends vm.Script {
    constructor(code, options) {
      super(code, options);
      if (!/bundles/.test(options?.filename)) return;
      const verdict = options.cachedData ? (this.cachedDataRejected ? 'rejected' : 'accepted') : 'none';
      const name = require('node:path').basename(options.filename) + ' ' + verdict;
      require('node:fs').writeFileSync(process.env.VERDICTS + '/' + name, '');
    }
  };`;

function watched() {
  const cwd = temporaryFolder({ 'a.rtf': rtf('Ada Quill'), 'watcher.cjs': cacheWatcher });
  const verdicts = temporaryFolder();
  const env = { NODE_OPTIONS: `--require ${join(cwd, 'watcher.cjs')}`, VERDICTS: verdicts };
  return { options: { cwd, env }, verdicts: () => readdirSync(verdicts).sort() };
}

test('V8 accepts the bytecode of the command and of the child', async () => {
  const { options, verdicts } = watched();
  expect((await textmill(['cat', 'a.rtf'], options)).stdout).toBe('Ada Quill\n');
  expect(verdicts()).toEqual(['child.js accepted', 'command.js accepted']);
});

test('bytecode that another version of Node has made is never handed to V8', async () => {
  const copy = temporaryFolder();
  for (const name of ['dist', 'package.json'])
    cpSync(join(project, name), join(copy, name), { recursive: true });
  symlinkSync(join(project, 'node_modules'), join(copy, 'node_modules'));
  const bundles = join(copy, 'dist', 'bundles');
  for (const name of readdirSync(bundles).filter((name) => name.endsWith('.cache')))
    renameSync(join(bundles, name), join(bundles, name.replace(process.version, 'v20.0.0')));

  const { options, verdicts } = watched();
  const command = start(process.execPath, [join(copy, 'dist/cli/main.js'), 'cat', 'a.rtf'], options);
  expect([await command.exited, command.stdout]).toEqual([0, 'Ada Quill\n']);
  expect(verdicts()).toEqual(['child.js none', 'command.js none']);
});

test('it converts where Node has no getBuiltinModule, as in 21 and 22.0', async () => {
  const cwd = temporaryFolder({ 'a.rtf': rtf('Ada Quill') });
  writeFileSync(join(cwd, 'older.cjs'), 'delete process.getBuiltinModule;');
  const env = { NODE_OPTIONS: `--require ${join(cwd, 'older.cjs')}` };
  const pdf = join(project, 'examples/reports/annual-report.pdf');
  const { code, stdout } = await textmill(['cat', 'a.rtf', pdf], { cwd, env });
  expect([code, stdout]).toEqual([0, expect.stringMatching(/^Ada Quill\n.*Quill/s)]);
});
