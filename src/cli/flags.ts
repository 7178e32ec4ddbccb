// Flags that several commands share.
import { Command, InvalidArgumentError, Option } from 'commander';
import { engineChoices, ocrLanguagePattern, ocrModes, type ConvertOptions } from '../document/options.js';

export interface ReadingFlags extends Omit<ConvertOptions, 'passwords' | 'timeoutSeconds'> {
  password?: string[];
  timeout?: number;
}

export function wholeNumber(minimum: number, maximum = Number.MAX_SAFE_INTEGER): (text: string) => number {
  return (text) => {
    if (/^\d+$/.test(text) && Number(text) >= minimum && Number(text) <= maximum) return Number(text);
    const range =
      maximum === Number.MAX_SAFE_INTEGER ? `of ${minimum} or more` : `from ${minimum} to ${maximum}`;
    throw new InvalidArgumentError(`Give a whole number ${range}.`);
  };
}

export function repeatable(value: string, earlier: string[] = []): string[] {
  return [...earlier, value];
}

function seconds(text: string): number {
  if (Number(text) > 0 && Number.isFinite(Number(text))) return Number(text);
  throw new InvalidArgumentError('Give a number of seconds above 0.');
}

function languages(text: string): string {
  if (ocrLanguagePattern.test(text)) return text;
  throw new InvalidArgumentError("Give tesseract's names, such as eng or deu+fra.");
}

export function addReadingFlags(command: Command): Command {
  return command
    .optionsGroup('Reading options:')
    .option('--password <text>', 'try this password on encrypted files (repeatable)', repeatable)
    .option('--hidden', 'include hidden text')
    .addOption(new Option('--engine <name>', 'use this engine alone for its formats').choices(engineChoices))
    .addOption(
      new Option('--ocr <mode>', 'read scanned pages with tesseract; auto by default').choices(ocrModes),
    )
    .option('--ocr-language <names>', 'such as deu+eng; eng by default', languages)
    .option('--crlf', 'end lines with CR LF')
    .option('--bom', 'start with a byte-order mark')
    .option('--timeout <seconds>', 'for one document; 120 by default', seconds);
}

/** For commands that write to a mirror, which remembers its options. */
export function addMirrorFlags(command: Command): Command {
  return addReadingFlags(command)
    .option('--no-hidden', 'undo --hidden, which the mirror remembers')
    .option('--no-crlf', 'undo --crlf')
    .option('--no-bom', 'undo --bom');
}

/** What the user did not name stays undefined, so that the mirror's own options hold. */
export function convertOptionsOf(flags: ReadingFlags): ConvertOptions {
  const { password, hidden, engine, ocr, ocrLanguage, crlf, bom, timeout } = flags;
  return { passwords: password, hidden, engine, ocr, ocrLanguage, crlf, bom, timeoutSeconds: timeout };
}

/** Each flag has a variable: `--redis` is `TEXTMILL_REDIS`. The flag wins, and an empty variable counts as unset. */
class CommandWithVariables extends Command {
  override addOption(option: Option): this {
    const variable = `TEXTMILL_${option.name().replaceAll('-', '_').toUpperCase()}`;
    const value = process.env[variable];
    // Commander takes any value of a switch's variable for yes.
    const isSwitchedOff = !option.required && /^(0|false|no|off)$/i.test(value ?? '');
    if (value === '' || isSwitchedOff) delete process.env[variable];
    return super.addOption(option.env(variable));
  }
}

export function commandWithVariables(program: Command, name: string): Command {
  const command = new CommandWithVariables(name).copyInheritedSettings(program);
  program.addCommand(command);
  return command;
}
