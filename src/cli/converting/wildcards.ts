import { existsSync, readdirSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';

/** PowerShell and cmd hand `*.docx` over as it is. A name that matches nothing is kept, and reported as missing. */
export function expandWildcards(path: string): string[] {
  const name = basename(path);
  if (!/[*?]/.test(name) || existsSync(path)) return [path];
  const literal = name.replace(/[.+^${}()|[\]\\]/g, '\\$&');
  const pattern = new RegExp(`^${literal.replace(/\*+/g, '.*').replaceAll('?', '.')}$`, 'i');
  const names = existsSync(dirname(path)) ? readdirSync(dirname(path)) : [];
  const matches = names.filter((candidate) => pattern.test(candidate)).sort();
  return matches.length > 0 ? matches.map((match) => join(dirname(path), match)) : [path];
}
