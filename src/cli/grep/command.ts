// The flags and help of `textmill grep`.
import { Option, type Command } from 'commander';
import { outHelp, withExamples } from '../commands.js';
import { addMirrorFlags, repeatable, wholeNumber } from '../flags.js';
import { colourChoices } from '../terminal.js';
import type { GrepFlags } from './grep.js';

export function addGrepCommand(program: Command): void {
  const command = program
    .command('grep')
    .description('bring the mirror of a folder up to date, and search it')
    .argument('[pattern]', 'a regular expression; left out with -e or -f')
    .argument('[path...]', 'folders or files; by default the current folder')
    .option('-e, --regexp <pattern>', 'a pattern, which may start with a dash (repeatable)', repeatable)
    .option('-f, --file <file>', 'patterns, one on each line; - for standard input (repeatable)', repeatable)
    .option('-i, --ignore-case', 'ignore letter case')
    .option('-w, --word-regexp', 'match whole words only')
    .option('-F, --fixed-strings', 'take patterns as plain text')
    .option('-v, --invert-match', 'print the lines that do not match')
    .option('-m, --max-count <n>', 'print at most this many hits of each document', wholeNumber(0))
    .option('--exact', 'match as ripgrep does: forgive no spaces, quotes, dashes or accents')
    .option(
      '-g, --glob <glob>',
      'only documents whose path matches; with ! all others (repeatable)',
      repeatable,
    )
    .option('--include <glob>', 'the same as --glob', repeatable)
    .option('-l, --files-with-matches', 'print the documents that have a hit')
    .option('-L, --files-without-match', 'print the documents that have none')
    .option('-c, --count', 'print the number of hits in each document that has one')
    .option('-A, --after-context <n>', 'print lines after each hit', wholeNumber(0))
    .option('-B, --before-context <n>', 'print lines before each hit', wholeNumber(0))
    .option('-C, --context <n>', 'print lines before and after', wholeNumber(0))
    .option('--full-lines', 'do not trim long paragraphs')
    .option('-o, --only-matching', 'print each match alone, without its line')
    .addOption(
      new Option('--color <when>', 'colour the hits; by default on a terminal').choices(colourChoices),
    )
    .option('-q, --quiet', 'print no hits; the exit status tells')
    .option('--strict', 'exit with 2 unless every file was searched whole')
    .option('--json', 'print what GET /v1/search answers')
    .option('--out <dir>', outHelp)
    .option('--workers <n>', 'child processes; by default one per core', wholeNumber(1));
  const parseOptions = command.parseOptions.bind(command);
  command.parseOptions = (words) => parseOptions(words.map(withColourChoice));
  // What these ask of grep is always so here.
  for (const flags of [
    '-n, --line-number',
    '-r, --recursive',
    '-R',
    '-H, --with-filename',
    '-E, --extended-regexp',
  ])
    command.addOption(new Option(flags).hideHelp());
  withExamples(addMirrorFlags(command), [
    'textmill grep -i "ada quill" reports',
    'textmill grep -w -F -f names.txt -l reports',
    'textmill grep -C 2 --glob "*.pdf" "invoice (no\\.? )?\\d+" reports',
  ]).action(async (_pattern, _paths, flags: GrepFlags) =>
    (await import('./grep.js')).grep(command.args, flags),
  );
}

/** In grep, `--color` may stand alone, and must not take the pattern for its value. */
function withColourChoice(word: string, index: number, words: string[]): string {
  const isPattern = ['-e', '--regexp', '--'].includes(words[index - 1] ?? '');
  const hasChoice = colourChoices.some((choice) => choice === words[index + 1]);
  return word === '--color' && !isPattern && !hasChoice ? '--color=auto' : word;
}
