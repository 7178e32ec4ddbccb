// Plain JavaScript has no type checker, and a misspelt value must not pass for the default.
import { RequestError } from '../document/errors.js';
import { engineChoices, ocrLanguagePattern, ocrModes, type ConvertOptions } from '../document/options.js';

export function requireOption(name: string, isValid: boolean, expected: string): void {
  if (!isValid) throw new RequestError('bad_request', `The option "${name}" must be ${expected}.`);
}

export function requireChoice(name: string, value: string | undefined, choices: readonly string[]): void {
  requireOption(name, value === undefined || choices.includes(value), `one of ${choices.join(', ')}`);
}

/** Only the options of a conversion, since they are sent to a child process. */
export function checkedOptions(options: ConvertOptions): ConvertOptions {
  const { passwords, hidden, engine, ocr, ocrLanguage, crlf, bom, timeoutSeconds } = options;
  requireChoice('engine', engine, engineChoices);
  requireChoice('ocr', ocr, ocrModes);
  requireOption('passwords', Array.isArray(passwords ?? []), 'a list of strings');
  requireOption('ocrLanguage', ocrLanguagePattern.test(ocrLanguage ?? 'eng'), 'such as eng or deu+fra');
  requireOption('timeoutSeconds', (timeoutSeconds ?? 1) > 0, 'a number above 0');
  return { passwords, hidden, engine, ocr, ocrLanguage, crlf, bom, timeoutSeconds };
}
