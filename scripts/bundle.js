// Joins the compiled modules of each program into one file, and stores V8's bytecode for it.
// src/launch/bundle.cts runs them.
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { setFlagsFromString } from 'node:v8';
import { build, transform } from 'esbuild';
import bundle from '../dist/launch/bundle.cjs';

const dist = new URL('../dist/', import.meta.url);

/** A package, or a service, whose start does not count and whose code would slow that of every command. */
const importFromOutside = /\bimport\((?:(?!['"]\.)|['"](\.\/(?:serve|worker|mcp)\.js)['"])/g;

/** Each module keeps its own address, so that it finds the files beside it as it does outside a bundle. */
function forBundle(path) {
  const address = `(distUrl + ${JSON.stringify(pathToFileURL(path).href.slice(dist.href.length))})`;
  return readFileSync(path, 'utf8')
    .replace(importFromOutside, (_, service) =>
      service ? `loadOutside(new URL('${service}', import.meta.url).href` : 'loadOutside(',
    )
    .replaceAll('import.meta.url', address);
}

const numberConstant = /^const (\w+) = (0x[\da-f]+|[\d._]+);$/gm;

/** In a bundle a module's constants become variables, which V8 must fetch anew in each round of a loop. */
async function withNumbersInlined(source) {
  const define = {};
  const rest = source.replace(numberConstant, (_, name, digits) => {
    define[name] = String(Number(digits.replaceAll('_', '')));
    return '';
  });
  return (await transform(rest, { define })).code;
}

/** It then loads without being decoded. esbuild leaves other characters in regular expressions and comments. */
function inAscii(source) {
  return source.replace(/[^\0-\x7f]/g, (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`);
}

/** Every start needs this package, and loading it from its file takes a tenth of a child's start. */
const bundledPackages = { 'lru-cache': fileURLToPath(import.meta.resolve('lru-cache/raw')) };

async function sourceOf(entryPoint) {
  const setup = (builder) =>
    builder.onLoad({ filter: /\.js$/ }, async ({ path }) => ({
      contents: await withNumbersInlined(forBundle(path)),
    }));
  const { outputFiles } = await build({
    absWorkingDir: fileURLToPath(dist),
    entryPoints: [entryPoint],
    bundle: true,
    packages: 'external',
    alias: bundledPackages,
    platform: 'node',
    format: 'cjs',
    logOverride: { 'empty-import-meta': 'error' },
    plugins: [{ name: 'addresses', setup }],
    write: false,
  });
  return `(function (require, loadOutside, distUrl) {'use strict';\n${inAscii(outputFiles[0].text)}})`;
}

/** Left to itself, V8 compiles a function only when it is first called. */
function bytecodeOf(program) {
  setFlagsFromString('--no-lazy');
  const script = bundle.compile(program);
  setFlagsFromString('--lazy');
  return script.createCachedData();
}

for (const [program, entryPoint] of Object.entries(bundle.programs)) {
  const { source, cache } = bundle.filesOf(program);
  mkdirSync(dirname(source), { recursive: true });
  writeFileSync(source, await sourceOf(entryPoint));
  writeFileSync(cache, bytecodeOf(program));
}
