// The `textmill` command. Each command loads its own code when it runs, because start-up time counts.
import { createRequire } from 'node:module';
import { Command, CommanderError } from 'commander';
import { messageOf, systemCodeOf } from '../document/errors.js';
import {
  addCatCommand,
  addConvertCommand,
  addMcpCommand,
  addServeCommand,
  addStatusCommand,
  addWorkerCommand,
} from './commands.js';
import { addGrepCommand } from './grep/command.js';
import { addNamesCommand } from './names/command.js';
import { exitCodes, printNote } from './terminal.js';

const { version } = createRequire(import.meta.url)('../../package.json') as { version: string };

const examples = `
Examples:
  textmill convert reports             write the text of each document to reports/txt
  textmill grep -i "ada quill" reports find a name, with file and page
  textmill status reports              list what a search would miss, and why
  textmill cat minutes.docx            print one document
  textmill serve --root reports        a web page and an HTTP API on port 9998

Exit status: 0 all done; 1 some documents failed, or nothing was found; 2 could not run,
or with --strict, not everything was searched.`;

const program = new Command('textmill')
  .description(
    'Turns documents, spreadsheets, slides, mail, archives and scans into plain text, and searches it.',
  )
  .version(version)
  .enablePositionalOptions()
  .showHelpAfterError('(--help lists the options, with examples)')
  .exitOverride()
  .addHelpText('after', examples);

addConvertCommand(program);
addCatCommand(program);
addNamesCommand(program);
addGrepCommand(program);
addStatusCommand(program);
addServeCommand(program);
addWorkerCommand(program);
addMcpCommand(program);

// As with `| head`: the reader has what it wanted.
for (const stream of [process.stdout, process.stderr]) {
  stream.on('error', (error) =>
    process.exit(systemCodeOf(error) === 'EPIPE' ? exitCodes.done : exitCodes.couldNotRun),
  );
}

program.parseAsync().catch((error: unknown) => {
  const isFromCommander = error instanceof CommanderError;
  if (!isFromCommander) printNote(`textmill: ${messageOf(error)}`, 'red');
  process.exitCode = isFromCommander && error.exitCode === 0 ? exitCodes.done : exitCodes.couldNotRun;
});
