// Bundles the web page into dist/api/page, with the explorer of the API beside it.
import { copyFileSync, rmSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { buildSync } from 'esbuild';

const source = fileURLToPath(new URL('../src/api/page/', import.meta.url));
const output = fileURLToPath(new URL('../dist/api/page/', import.meta.url));
const explorer = import.meta.resolve('rapidoc');

rmSync(output, { recursive: true, force: true });
buildSync({
  absWorkingDir: source,
  entryPoints: ['main.tsx', 'main.css', 'index.html', 'docs.html', 'logo.svg'],
  loader: { '.html': 'copy', '.svg': 'copy' },
  outdir: output,
  bundle: true,
  minify: true,
  format: 'esm',
  target: 'es2023',
  logLevel: 'warning',
});
copyFileSync(new URL(explorer), `${output}rapidoc.js`);
copyFileSync(new URL(`${explorer}.LICENSE.txt`), `${output}rapidoc.js.LICENSE.txt`);
