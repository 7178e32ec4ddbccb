// The flags and help of `textmill names`.
import { Option, type Command } from 'commander';
import { outHelp, withExamples } from '../commands.js';
import { addMirrorFlags, repeatable, wholeNumber } from '../flags.js';
import type { NamesFlags } from './names.js';

export function addNamesCommand(program: Command): void {
  const command = program
    .command('names')
    .description('report who of a list of names is mentioned where, and who is not')
    .argument('<list>', 'a text, CSV or workbook file with the names; - for standard input')
    .argument('[folder]', 'the documents; by default the current folder', '.')
    .option(
      '--column <column>',
      'the heading, number or letter of a whole name; twice for its two parts',
      repeatable,
    )
    .option('--given <column>', 'the column of the given name')
    .option('--middle <column>', 'the column of the middle name')
    .option('--surname <column>', 'the column of the surname')
    .option('--also <column>', 'a column with another name, an address or a number (repeatable)', repeatable)
    .option('--each <column>', 'a column of whole names, each another person (repeatable)', repeatable)
    .option(
      '--header-rows <n>',
      'rows at the top that are no people; by default known headings',
      wholeNumber(0),
    )
    .option('--near', 'also find spellings one slip away, and the name in another script')
    .option('--hits', 'print each hit below the table')
    .addOption(new Option('--csv', 'print a row for each hit, for Excel').conflicts('json'))
    .option('--json', 'print what POST /v1/names answers')
    .option('-o, --output <file>', 'write to a new file; Windows PowerShell re-encodes what > redirects')
    .option('--report <file.html>', 'write the evidence as one page that prints well')
    .option('--collect <dir>', "copy each person's documents into a new or empty folder")
    .option('--since <old.json>', 'show what is new and what is gone since an earlier --json')
    .option('--strict', 'exit with 2 if any file was not searched whole')
    .option(
      '-g, --glob <glob>',
      'only documents whose path matches; with ! all others (repeatable)',
      repeatable,
    )
    .option('--workers <n>', 'child processes; by default one per core', wholeNumber(1))
    .option('--out <dir>', outHelp);
  withExamples(addMirrorFlags(command), [
    'textmill names leavers.txt reports',
    'textmill names staff.xlsx reports --column "Full name" --csv -o report.csv',
    'textmill names staff.csv reports --also Email --report report.html --collect handover',
  ]).action(async (list: string, folder: string, flags: NamesFlags) =>
    (await import('./names.js')).names(list, folder, flags),
  );
}
