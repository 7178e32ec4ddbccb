// Runs a program from its bundle: all its modules in one file, which V8 has compiled during the build.
// Loading and compiling them one by one would take longer than reading a hundred documents.
// This is CommonJS, with which a process starts sooner.
import fs = require('node:fs');
import path = require('node:path');
import url = require('node:url');
import vm = require('node:vm');

const distFolder = path.join(__dirname, '..');
const distUrl = url.pathToFileURL(distFolder + path.sep).href;

/** The modules that have a bundle. */
const programs = { command: 'cli/program.js', child: 'workers/child.js' };
type Program = keyof typeof programs;

/** What a bundle's one function takes. Code that comes from V8's cache cannot call `import` itself. */
type Bundle = (require: NodeJS.Require, load: (name: string) => Promise<unknown>, distUrl: string) => void;

function filesOf(program: Program): { source: string; cache: string } {
  const stem = path.join(distFolder, 'bundles', program);
  // Node 20 does not refuse the code of another of its versions, and crashes on it.
  const maker = [process.version, process.platform, process.arch].join('-');
  return { source: `${stem}.js`, cache: `${stem}.${maker}.cache` };
}

/** V8 refuses a cache that was made under other flags, and then compiles the source. */
function compile(program: Program, cachedData?: Buffer): vm.Script {
  const filename = filesOf(program).source;
  return new vm.Script(fs.readFileSync(filename, 'latin1'), { filename, cachedData });
}

function run(program: Program): void {
  const { source, cache } = filesOf(program);
  // A bundle requires packages that are ES modules, which Node 21 and early versions of 22 cannot do.
  if (!process.features.require_module || !fs.existsSync(source)) {
    void import(distUrl + programs[program]);
    return;
  }
  const cachedData = fs.existsSync(cache) ? fs.readFileSync(cache) : undefined;
  const bundle = compile(program, cachedData).runInThisContext() as Bundle;
  bundle(require, (name) => import(name), distUrl);
}

export = { programs, filesOf, compile, run };
