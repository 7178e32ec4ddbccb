import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { sep, toNamespacedPath } from 'node:path';
import { messageOf, RequestError } from '../../document/errors.js';
import { findProgram } from '../../document/programs.js';
import { privateFolder } from '../../mirror/paths.js';
import type { Matcher } from '../patterns/matcher.js';

const commonFlags = [
  // No setting of the user's, and no name of a file, may hide a document.
  '--no-config',
  '--no-ignore',
  '--hidden',
  '--text',
  `--glob=!${privateFolder}/`,
  '--crlf',
  '--with-filename',
  '--dfa-size-limit=256M',
  // Patterns come on standard input, where none can be taken for a flag and their length has no limit.
  '--file=-',
];

/** A long list needs room, but a short pattern that repeats its repetitions is refused at once. */
const minAutomatonBytes = 64 * 1024 * 1024;
const automatonBytesPerCharacter = 1024;

const maxErrorCharacters = 64 * 1024;
const fileError = /^(?:rg: )?(.*?): .*\(os error (\d+)\)\r?$/;
/** ENOENT, and Windows's ERROR_PATH_NOT_FOUND: a text was removed while the search ran. */
const goneErrors = ['2', '3'];

export interface RipgrepRun {
  /** The mirror's folder of texts. */
  directory: string;
  matcher: Matcher;
  flags: string[];
  /** Files or folders in it. */
  paths: string[];
  signal: AbortSignal;
  onUnreadable(path: string): void;
}

let program: Promise<string> | undefined;

async function findRipgrep(): Promise<string> {
  try {
    return (await import('@vscode/ripgrep')).rgPath;
  } catch {
    // The binary is an optional dependency, and is not built for every system.
    return findProgram('rg') ?? 'rg';
  }
}

/** Yields what ripgrep prints. It is stopped when the reader stops, or the signal aborts. */
export async function* runRipgrep(run: RipgrepRun): AsyncGenerator<Buffer> {
  const { directory, matcher, flags, paths, signal } = run;
  const executable = await (program ??= findRipgrep());
  signal.throwIfAborted();
  const patterns = matcher.patterns.map((pattern) => `${pattern}\n`).join('');
  const sizeLimit = `--regex-size-limit=${minAutomatonBytes + patterns.length * automatonBytesPerCharacter}`;
  const parameters = [
    ...commonFlags,
    sizeLimit,
    ...matcher.flags,
    ...flags,
    ...paths.map((path) => operandOf(directory, path)),
  ];
  const child = spawn(executable, parameters, { cwd: directory, windowsHide: true });
  const stop = (): void => void child.kill('SIGKILL');
  try {
    signal.addEventListener('abort', stop);
    await once(child, 'spawn').catch(cannotStart);
    const ended = new Promise<number | null>((resolve) => child.once('close', resolve));
    let errors = '';
    child.stderr.setEncoding('utf8').on('data', (text: string) => {
      if (errors.length < maxErrorCharacters) errors += text;
    });
    // A ripgrep that ends before it has read this says why.
    child.stdin.on('error', () => undefined).end(patterns);

    yield* child.stdout as AsyncIterable<Buffer>;
    const exitCode = await ended;
    signal.throwIfAborted();
    if (exitCode !== 0 && exitCode !== 1) explainFailure(run, errors.trim());
  } finally {
    signal.removeEventListener('abort', stop);
    stop();
  }
}

/** On Windows, only a verbatim path opens `aux.rtf.txt` or `Acme Ltd.` as the file or folder that it is. */
export function operandOf(directory: string, path: string): string {
  const start = process.platform === 'win32' ? toNamespacedPath(directory) : '.';
  return start + sep + path.replaceAll('/', sep);
}

/** A path that ripgrep prints, as a mirror path. */
export function textPathFrom(directory: string, printed: string): string {
  return printed.slice(operandOf(directory, '').length).replaceAll(sep, '/');
}

function cannotStart(error: unknown): never {
  const remedy = 'Install textmill with its optional dependencies, or put ripgrep 14 or later on the PATH.';
  throw new RequestError('unavailable', `ripgrep cannot be started (${messageOf(error)}). ${remedy}`);
}

function explainFailure({ directory, onUnreadable }: RipgrepRun, errors: string): void {
  if (errors === '') {
    throw new RequestError(
      'unavailable',
      'ripgrep was stopped, perhaps for lack of memory. Try fewer patterns.',
    );
  }
  if (!errors.slice(0, errors.indexOf('\n') + 1 || undefined).includes('(os error '))
    throw badPattern(errors);
  for (const line of errors.split('\n')) {
    const [, path, code = ''] = fileError.exec(line) ?? [];
    if (path !== undefined && !goneErrors.includes(code)) onUnreadable(textPathFrom(directory, path));
  }
}

/** ripgrep's advice names flags of its own, so only its reason is kept. */
function badPattern(errors: string): RequestError {
  const reason = /^error: (.+)/m.exec(errors)?.[1] ?? errors.replace(/^rg: /, '').split('\n')[0] ?? '';
  if (reason.includes('size limit'))
    return new RequestError('bad_pattern', 'The pattern is too large. Use smaller counts in its { }.');
  const remedy = 'Correct it, or search for it as plain text with -F (fixedStrings over HTTP).';
  return new RequestError('bad_pattern', `The pattern is not valid: ${reason.replace(/\.$/, '')}. ${remedy}`);
}
