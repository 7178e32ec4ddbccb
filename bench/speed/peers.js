// Each peer writes a text file for each document, on all cores, largest documents first.
import { availableParallelism } from 'node:os';
import { basename, join } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { findProgram } from '../../dist/document/programs.js';
import { newFolder, run, textmill } from '../support/processes.js';

const cores = availableParallelism();
const someFailed = 123;

function hasAnydoc() {
  try {
    return Boolean(import.meta.resolve('@firecrawl/anydoc'));
  } catch {
    return false;
  }
}

/** One process for each file, by way of xargs, which costs next to nothing itself. */
function onEachFile(files, out, command, argumentsOf) {
  const lists = files.map((file) => argumentsOf(file, join(out, `${basename(file)}.txt`)));
  const args = ['-0', '-P', `${availableParallelism()}`, '-n', `${lists[0].length}`, ...command];
  return run('xargs', args, { input: lists.flat().join('\0'), okCodes: [0, someFailed] });
}

/** It starts slowly, so each core gets one process for its share of the files. */
function libreOffice(files, out) {
  const shares = Array.from({ length: cores }, (_, core) =>
    files.filter((_, index) => index % cores === core),
  );
  const convert = (share) => {
    const profile = `-env:UserInstallation=${pathToFileURL(newFolder())}`;
    const args = [profile, '--headless', '--convert-to', 'txt:Text', '--outdir', out, ...share];
    return run('soffice', args, { okCodes: [0, 1] });
  };
  return Promise.all(shares.map(convert));
}

export const peers = {
  mutool: {
    name: 'MuPDF',
    isInstalled: Boolean(findProgram('mutool')),
    remedy: 'apt-get install mupdf-tools',
    convert: (files, out) =>
      onEachFile(files, out, ['mutool', 'draw', '-q', '-F', 'txt', '-o'], (file, text) => [text, file]),
  },
  anydoc: {
    name: 'anydoc',
    isInstalled: hasAnydoc(),
    remedy: 'npm install --no-save --ignore-scripts @firecrawl/anydoc@0.1.9',
    convert: (files, out) => {
      const script = fileURLToPath(new URL('anydoc.js', import.meta.url));
      const env = { ...process.env, UV_THREADPOOL_SIZE: `${cores}` };
      return run(process.execPath, [script, out], { input: files.join('\0'), env });
    },
  },
  pdftotext: {
    name: 'pdftotext',
    isInstalled: Boolean(findProgram('pdftotext')),
    remedy: 'apt-get install poppler-utils',
    convert: (files, out) => onEachFile(files, out, ['pdftotext'], (file, text) => [file, text]),
  },
  antiword: {
    name: 'antiword',
    isInstalled: Boolean(findProgram('antiword')),
    remedy: 'apt-get install antiword',
    convert: (files, out) =>
      onEachFile(files, out, ['sh', '-c', 'antiword -w 0 "$0" > "$1" || exit 1'], (file, text) => [
        file,
        text,
      ]),
  },
  libreOffice: {
    name: 'LibreOffice',
    isInstalled: Boolean(findProgram('soffice')),
    remedy: 'apt-get install libreoffice-writer',
    convert: libreOffice,
  },
};

export function convertArguments(folder, out = newFolder(), script = textmill) {
  return [script, 'convert', folder, '--out', out, '--ocr', 'off'];
}

export function convertWithTextmill(folder, out, script) {
  return run(process.execPath, convertArguments(folder, out, script), { okCodes: [0, 1] });
}
