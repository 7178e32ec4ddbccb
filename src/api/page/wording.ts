// Numbers, places and the server's messages, in the words of the page.
import type { Hit } from './answers.js';

/** The clause of a message that names a flag, a variable or a route. */
const forOperators = /(?:[:;,]|(?<=\.)) [^.:;]*(?:(?<=\s)--[a-z]|TEXTMILL_|"textmill |\/v1\/)[^.]*\./g;

/** The server names remedies as flags. Where the page has a control for one, it names that. */
const rewordings: [string | RegExp, string][] = [
  ['search for it as plain text with -F (fixedStrings over HTTP)', 'turn off “Regex”'],
  [' Give it with --password, or the Password header.', ''],
  [' Run "textmill convert", or a job on its folder.', ''],
  [/The file belongs to the group "(\w+)".*--formats all.*/, 'The group “$1” is left out.'],
  [' GET /v1/jobs lists the jobs.', ' Choose “All documents”.'],
  [/ Give the source's path, .*| \/v1\/text still .*/, ''],
  [forOperators, '. Whoever runs the server can help with that.'],
  ['.. Whoever', '. Whoever'],
];

export function plainWords(message: string): string {
  return rewordings.reduce((text, [from, to]) => text.replace(from, to), message);
}

export function numberOf(count: number): string {
  return count.toLocaleString('en');
}

export function counted(count: number, noun: string): string {
  return `${numberOf(count)} ${noun}${count === 1 ? '' : 's'}`;
}

/** Such as `a.pdf and 2 more`. */
export function andMore(first: string, count: number): string {
  return count > 1 ? `${first} and ${numberOf(count - 1)} more` : first;
}

export function timeOf(at: string): string {
  return new Date(at).toLocaleString(undefined, { dateStyle: 'medium', timeStyle: 'short' });
}

/** The folder of an upload is its job's id, which says nothing to a reader. */
const uploadFolder = /^_uploads\/[0-9a-f-]{36}\//;

export function isUploaded(path: string): boolean {
  return uploadFolder.test(path);
}

export function shownPath(path: string): string {
  return path.replace(uploadFolder, 'uploaded/');
}

export function fileNameOf(path: string): string {
  return path.slice(path.lastIndexOf('/') + 1);
}

export function pageWordOf(path: string): string {
  return /\.(pp[ts][xm]?|pot[xm]?|f?odp|otp)$/i.test(path) ? 'slide' : 'page';
}

export function positionOf({ path, part, where, page, row, lineInPart }: Hit): string {
  if (where === 'path') return 'its name';
  if (where === 'property') return 'property';
  if (page !== null) return `${pageWordOf(part ?? path)} ${page}`;
  return row === null ? `line ${lineInPart}` : `row ${row}`;
}

/** The attachment and the sheet that a hit is in; empty for most. */
export function containerOf({ part, sheet }: Hit): string {
  return [part, sheet === null ? null : `sheet “${sheet}”`].filter((name) => name !== null).join(', ');
}
