// Compiles src to dist. With --if-stale, first installs what is missing, and builds only after a change.
import { execFileSync, execSync } from 'node:child_process';
import { chmodSync, existsSync, readdirSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

const project = fileURLToPath(new URL('..', import.meta.url));
const sources = ['src', 'scripts'].map((name) => join(project, name));
const output = join(project, 'dist');
const builtStamp = join(output, '.built');

function modifiedMs(path) {
  return statSync(path, { throwIfNoEntry: false })?.mtimeMs ?? 0;
}

function isStale() {
  const builtMs = modifiedMs(builtStamp);
  return sources.some((source) =>
    readdirSync(source, { recursive: true }).some((name) => modifiedMs(join(source, name)) > builtMs),
  );
}

function install() {
  console.error('Installing dependencies...');
  // Standard output is kept for the program that runs after the build.
  execSync('npm ci --include=dev --ignore-scripts --no-audit --no-fund', { cwd: project, stdio: [0, 2, 2] });
}

function build() {
  console.error('Building...');
  rmSync(output, { recursive: true, force: true });
  const compiler = createRequire(import.meta.url).resolve('typescript/bin/tsc');
  execFileSync(process.execPath, [compiler, '--project', project], { stdio: [0, 2, 2] });
  for (const step of ['build-tables.js', 'build-page.js', 'bundle.js'])
    execFileSync(process.execPath, [join(project, 'scripts', step)], { stdio: [0, 2, 2] });
  chmodSync(join(output, 'cli', 'main.js'), 0o755);
  writeFileSync(builtStamp, '');
}

if (!existsSync(join(project, 'node_modules', 'typescript'))) install();
if (!process.argv.includes('--if-stale') || isStale()) build();
