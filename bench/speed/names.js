// The row for a long list of names.
import { join } from 'node:path';
import { rgPath } from '@vscode/ripgrep';
import { sentence, writeDocument } from '../support/documents.js';
import { newFolder, run, textmill } from '../support/processes.js';
import { convertWithTextmill } from './peers.js';
import { alternate, printRatio, timed } from './rounds.js';

const syllables =
  'an bel cor da el fin gar hal is jo ka lin mar nor os per qui ros sten tor ul ver wil yo'.split(' ');

function madeUpWord(number) {
  const word = [1, 24, 576].map((place) => syllables[Math.floor(number / place) % 24]).join('');
  return word[0].toUpperCase() + word.slice(1);
}

/** Some surnames are common words of the text, as White and Long are. */
function nameOf(number) {
  const surname = ['Light', 'Storm', 'Keeper'][number] ?? madeUpWord(number * 7 + 5000);
  return `${madeUpWord(number * 11)} ${surname}`;
}

/** 1,000 names, and 1,000 texts of 200 kB, each of which mentions five people of the list and five others. */
export async function listOfNames() {
  const folder = newFolder();
  const names = Array.from({ length: 1000 }, (_, number) => nameOf(number));
  const list = writeDocument(newFolder(), 'names.txt', names.join('\n'));
  for (let number = 0; number < 1000; number++) {
    const mention = (line) => (line % 50 === 0 ? ` ${nameOf((number + line * 4) % 2000)}` : '');
    const lines = Array.from(
      { length: 500 },
      (_, line) => `${sentence(number + line, 56)}${mention(line)}.\n`,
    );
    writeDocument(folder, `${number % 20}/${number}.txt`, lines.join(''));
  }
  await convertWithTextmill(folder, join(folder, 'txt'));
  const command = [textmill, 'names', list, folder, '--csv'];
  const [plain, near, ripgrep] = await alternate(5, [
    timed(() => run(process.execPath, command)),
    timed(() => run(process.execPath, [...command, '--near'])),
    timed(() => run(rgPath, ['--no-ignore', '-i', '-F', '-f', list, join(folder, 'txt')])),
  ]);
  printRatio('`textmill names` with 1,000 names on a 200 MB mirror', [plain, ripgrep], '`rg -i -F -f`', 3);
  printRatio('The same with `--near`', [near, ripgrep], '`rg -i -F -f`');
}
