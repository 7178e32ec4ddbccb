// Each peer writes a text file for each document, on all cores, largest documents first.
import { availableParallelism } from 'node:os';
import { join } from 'node:path';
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
function onEachFile(files, command, argumentsOf) {
  const out = newFolder();
  const lists = files.map((file, index) => argumentsOf(file, join(out, `${index}.txt`)));
  const args = ['-0', '-P', `${availableParallelism()}`, '-n', `${lists[0].length}`, ...command];
  return run('xargs', args, { input: lists.flat().join('\0'), okCodes: [0, someFailed] });
}

/** It starts slowly, so each core gets one process for its share of the files. */
function libreOffice(files) {
  const shares = Array.from({ length: cores }, (_, core) =>
    files.filter((_, index) => index % cores === core),
  );
  const convert = (share) => {
    const profile = `-env:UserInstallation=${pathToFileURL(newFolder())}`;
    const args = [profile, '--headless', '--convert-to', 'txt:Text', '--outdir', newFolder(), ...share];
    return run('soffice', args, { okCodes: [0, 1] });
  };
  return Promise.all(shares.map(convert));
}

export const peers = {
  mutool: {
    name: 'MuPDF',
    isInstalled: Boolean(findProgram('mutool')),
    remedy: 'apt-get install mupdf-tools',
    convert: (files) =>
      onEachFile(files, ['mutool', 'draw', '-q', '-F', 'txt', '-o'], (file, text) => [text, file]),
  },
  anydoc: {
    name: 'anydoc',
    isInstalled: hasAnydoc(),
    remedy: 'npm install --no-save --ignore-scripts @firecrawl/anydoc@0.1.9',
    convert: (files) => {
      const script = fileURLToPath(new URL('anydoc.js', import.meta.url));
      const env = { ...process.env, UV_THREADPOOL_SIZE: `${cores}` };
      return run(process.execPath, [script, newFolder()], { input: files.join('\0'), env });
    },
  },
  pdftotext: {
    name: 'pdftotext',
    isInstalled: Boolean(findProgram('pdftotext')),
    remedy: 'apt-get install poppler-utils',
    convert: (files) => onEachFile(files, ['pdftotext'], (file, text) => [file, text]),
  },
  antiword: {
    name: 'antiword',
    isInstalled: Boolean(findProgram('antiword')),
    remedy: 'apt-get install antiword',
    convert: (files) =>
      onEachFile(files, ['sh', '-c', 'antiword -w 0 "$0" > "$1" || exit 1'], (file, text) => [file, text]),
  },
  libreOffice: {
    name: 'LibreOffice',
    isInstalled: Boolean(findProgram('soffice')),
    remedy: 'apt-get install libreoffice-writer',
    convert: libreOffice,
  },
};

export function convertArguments(folder, out = newFolder()) {
  return [textmill, 'convert', folder, '--out', out, '--ocr', 'off'];
}

export function convertWithTextmill(folder, out) {
  return run(process.execPath, convertArguments(folder, out), { okCodes: [0, 1] });
}
