// Joins the compiled modules of each program into one file, and stores V8's bytecode for it.
// src/launch/bundle.cts runs them.
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { basename, dirname } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { setFlagsFromString } from 'node:v8';
import { build } from 'esbuild';
import bundle from '../dist/launch/bundle.cjs';

const dist = new URL('../dist/', import.meta.url);

/** A package, or a service, whose start does not count and whose code would slow that of every command. */
const importFromOutside = /\bimport\((?:(?!['"]\.)|['"](\.\/(?:serve|worker|mcp)\.js)['"])/g;

/** Each module keeps its own address, so that it finds the files beside it as it does outside a bundle. */
function forBundle(path) {
  const address = `(distUrl + ${JSON.stringify(pathToFileURL(path).href.slice(dist.href.length))})`;
  const source = readFileSync(path, 'utf8');
  if (/^export (?:let|var) /m.test(source))
    throw new Error(`${path} exports a variable, whose changes a bundle would not see. Export a function.`);
  return source
    .replace(importFromOutside, (_, service) =>
      service ? `loadOutside(new URL('${service}', import.meta.url).href` : 'loadOutside(',
    )
    .replaceAll('import.meta.url', address);
}

/** It then loads without being decoded. esbuild leaves other characters in regular expressions and comments. */
function inAscii(source) {
  return source.replace(/[^\0-\x7f]/g, (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`);
}

/** Every start needs this package, and loading it from its file takes a tenth of a child's start. */
const bundledPackages = { 'lru-cache': fileURLToPath(import.meta.resolve('lru-cache/raw')) };

/** esbuild's chunks: each holds the modules that are always loaded together. */
async function chunksOf(entryPoint) {
  const setup = (builder) =>
    builder.onLoad({ filter: /\.js$/ }, ({ path }) => ({ contents: forBundle(path) }));
  const { outputFiles } = await build({
    absWorkingDir: fileURLToPath(dist),
    entryPoints: { entry: entryPoint },
    outdir: 'chunks',
    bundle: true,
    splitting: true,
    packages: 'external',
    alias: bundledPackages,
    platform: 'node',
    format: 'esm',
    plugins: [{ name: 'addresses', setup }],
    write: false,
  });
  return outputFiles;
}

/**
 * Each name is declared once and never assigned again, so V8 compiles its value into the code that uses it.
 * Of an ES module's imports it cannot do that, nor of anything in a bundle that esbuild makes lazy by itself.
 */
function asFunction(chunk) {
  const loaded = (name) => `${name.startsWith('"./') ? 'loadChunk' : 'loadPackage'}(${name})`;
  const body = chunk
    .replace(/^import (".*");$/gm, (_, name) => `${loaded(name)};`)
    .replace(
      /^import (?:\* as )?(\w+|\{[^}]*\}) from (".*");$/gm,
      (_, names, name) => `var ${names.replaceAll(' as ', ': ')} = ${loaded(name)};`,
    )
    .replace(/\bimport\(("\.\/.*?")\)/g, 'Promise.resolve($1).then(loadChunk)')
    .replace(/^export (\{[^}]*\});$/m, (_, names) => `return ${names.replace(/(\S+) as (\w+)/g, '$2: $1')};`);
  return `function () {\n${body}}`;
}

async function sourceOf(entryPoint) {
  const chunks = (await chunksOf(entryPoint)).map(
    ({ path, text }) => `"./${basename(path)}": ${asFunction(text)}`,
  );
  return inAscii(`(function (loadPackage, loadOutside, distUrl) {'use strict';
const makers = {\n${chunks.join(',\n')}};
const made = {};
const loadChunk = (name) => (made[name] ??= makers[name]() ?? {});
loadChunk('./entry.js');
})`);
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
