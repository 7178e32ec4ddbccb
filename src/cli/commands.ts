// The commands' flags and help. What each does is in a file of its own, loaded on use.
import { Option, type Command } from 'commander';
import { outputForms } from '../document/formats.js';
import { mirrorForms } from '../mirror/forms.js';
import type { CatFlags } from './converting/cat.js';
import type { ConvertFlags } from './converting/convert.js';
import { addMirrorFlags, addReadingFlags, commandWithVariables, repeatable, wholeNumber } from './flags.js';
import type { McpFlags } from './mcp.js';
import type { ServeFlags } from './serve.js';
import type { StatusFlags } from './coverage/status.js';
import type { WorkerFlags } from './worker.js';

export const outHelp = 'the mirror; by default txt inside the folder';
const pollHelp = 'watch by looking every second, for network shares and Docker mounts';

export function withExamples(command: Command, examples: string[]): Command {
  return command.addHelpText('after', ['\nExamples:', ...examples].join('\n  '));
}

export function addConvertCommand(program: Command): void {
  const command = program
    .command('convert')
    .description('bring the text mirror of a folder up to date')
    .argument('<folder>', 'the documents')
    .option('--out <dir>', outHelp)
    .addOption(
      new Option('--to <form>', 'each has a mirror of its own: txt, md, json or chunks').choices(mirrorForms),
    )
    .option('--watch', 'keep it up to date until Ctrl-C')
    .option('--poll', pollHelp)
    .option('--force', 'convert everything again, and overwrite files that are in the way')
    .option('--workers <n>', 'child processes; by default one per core', wholeNumber(1))
    .option(
      '-g, --glob <glob>',
      'only files whose path matches; the options given hold for them alone (repeatable)',
      repeatable,
    )
    .option('--changes', 'print a JSON line for each file that was converted, removed or failed')
    .option('--json', 'print the finished job');
  withExamples(addMirrorFlags(command), [
    'textmill convert reports',
    'textmill convert reports --out text --watch',
    'textmill convert reports --formats documents,mail --to markdown',
    'textmill convert scans --ocr-language deu --password secret',
  ]).action(async (folder: string, flags: ConvertFlags) =>
    (await import('./converting/convert.js')).convert(folder, flags),
  );
}

export function addCatCommand(program: Command): void {
  const command = program
    .command('cat')
    .description('print the text of documents')
    .argument('<file...>', 'documents, or - for standard input')
    .addOption(new Option('--to <form>', 'what to write').choices(outputForms).default('text'))
    .option('-o, --output <file>', 'write to a new file; Windows PowerShell re-encodes what > redirects');
  withExamples(addReadingFlags(command), [
    'textmill cat minutes.docx',
    'textmill cat report.pdf --to markdown',
    'textmill cat notes.txt --to odt -o notes.odt',
  ]).action(async (files: string[], flags: CatFlags) =>
    (await import('./converting/cat.js')).cat(files, flags),
  );
}

export function addStatusCommand(program: Command): void {
  const command = program
    .command('status')
    .description('list what a search of a folder would miss, and why; nothing is converted')
    .argument('[folder]', 'the documents', '.')
    .option('-g, --glob <glob>', 'only files whose path matches; with ! all others (repeatable)', repeatable)
    .option('--strict', 'exit with 2 if anything would be missed')
    .option('--json', 'print all gaps, and those that are accepted, as JSON')
    .option('--accept <path>', 'accept the gaps of this file, which you have checked, until it changes')
    .option('--note <text>', 'with --accept: what you have checked')
    .addOption(new Option('--reopen <path>', 'undo --accept').conflicts('accept'))
    .option('--part <name>', 'with --accept or --reopen: only this attachment or member')
    .addOption(new Option('--to <form>', 'ask the mirror in this form').choices(mirrorForms))
    .option('--out <dir>', outHelp);
  withExamples(command, [
    'textmill status reports',
    'textmill status reports --accept 2019/plan.pdf --note "Read by eye; it names nobody"',
  ]).action(async (folder: string, flags: StatusFlags) =>
    (await import('./coverage/status.js')).status(folder, flags),
  );
}

export function addMcpCommand(program: Command): void {
  const command = program
    .command('mcp')
    .description('let an assistant search and read a folder, by the Model Context Protocol')
    .argument('[folder]', 'the documents', '.')
    .option('--out <dir>', outHelp)
    .option('--workers <n>', 'child processes; by default one per core', wholeNumber(1));
  withExamples(addMirrorFlags(command), ['textmill mcp reports']).action(
    async (folder: string, flags: McpFlags) =>
      (await import('./mcp.js')).serveMcp(folder, flags, program.version()!),
  );
}

function addPlaceFlags(command: Command): Command {
  const levels = ['debug', 'info', 'warn', 'error', 'silent'];
  return command
    .option('--root <dir>', 'the documents', '.')
    .option('--out <dir>', outHelp)
    .option('--data <dir>', 'job records and uploads; by default in the mirror, under .textmill')
    .addOption(new Option('--log-level <level>', 'for the JSON log').choices(levels).default('info'));
}

export function addServeCommand(program: Command): void {
  const command = addPlaceFlags(commandWithVariables(program, 'serve'))
    .description('serve the HTTP API and the web page')
    .option('--host <address>', 'any but loopback needs --token or --no-auth', '127.0.0.1')
    .option('--port <n>', '0 picks a free one', wholeNumber(0, 65535), 9998)
    .option('--token <text>', 'clients must send it as "Authorization: Bearer"')
    .option('--no-auth', 'listen beyond loopback without a token')
    .option('--originals', 'serve the documents themselves too, so that the page can show them')
    .option('--redis <url>', 'share jobs with "textmill worker" processes')
    .option('--workers <n>', 'child processes; with --redis, 0 only takes requests', wholeNumber(0))
    .option('--watch', 'keep the mirror of the root up to date')
    .option('--poll', pollHelp);
  withExamples(addMirrorFlags(command), [
    'textmill serve --root reports --watch',
    'textmill serve --root /documents --out /mirror --redis redis://localhost:6379 --workers 0',
  ]).action(async (flags: ServeFlags) => (await import('./serve.js')).serve(flags));
}

export function addWorkerCommand(program: Command): void {
  const command = addPlaceFlags(commandWithVariables(program, 'worker'))
    .description('run the jobs of a server that uses Redis')
    .requiredOption('--redis <url>', "the server's Redis")
    .option('--health-port <n>', 'answer on loopback with 200 while jobs can be taken', wholeNumber(1, 65535))
    .option('--workers <n>', 'child processes; by default one per core', wholeNumber(1));
  withExamples(command, [
    'textmill worker --root /documents --out /mirror --redis redis://localhost:6379',
  ]).action(async (flags: WorkerFlags) => (await import('./worker.js')).work(flags));
}
