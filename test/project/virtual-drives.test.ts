// What Windows answers for OneDrive and for virtual drives, played to the real command.
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { rtf, temporaryFolder } from '../support/folders.js';
import { textmill } from '../support/processes.js';

function under(script) {
  const folder = temporaryFolder({
    'system.cjs': `const fs = require('node:fs'); ${script}; require('node:module').syncBuiltinESMExports();`,
  });
  return { env: { NODE_OPTIONS: `--require ${join(folder, 'system.cjs')}` } };
}

const files = { 'Letters/a.rtf': rtf('Ada Quill'), 'b.rtf': rtf('Nick Quill') };

test('a folder or a file that a listing calls a link, and that is none, is searched', async () => {
  const root = temporaryFolder(files);
  await textmill(['convert', root]);
  const oneDrive = under(`
    fs.Dirent.prototype.isSymbolicLink = function () { return ['Letters', 'b.rtf'].includes(this.name); };
    const { isDirectory } = fs.Dirent.prototype;
    fs.Dirent.prototype.isDirectory = function () { return !this.isSymbolicLink() && isDirectory.call(this); }`);
  const answer = JSON.parse((await textmill(['grep', '--json', 'Quill', root], oneDrive)).stdout);
  expect(answer).toMatchObject({ hits: [{}, {}], complete: true });
});

test('a drive for which the system cannot give a real path is searched', async () => {
  const virtualDrive = under(`
    fs.realpathSync.native = () => { throw Object.assign(new Error('illegal operation'), { code: 'EISDIR' }); }`);
  const { stdout } = await textmill(['grep', '--json', 'Quill', temporaryFolder(files)], virtualDrive);
  expect(JSON.parse(stdout)).toMatchObject({ hits: [{}, {}], complete: true });
});
