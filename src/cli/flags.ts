// Flags that several commands share.
import { Command, InvalidArgumentError, Option } from 'commander';
import {
  documentOptionNames,
  expectationOf,
  fieldOf,
  optionNames,
  optionsOfFields,
  optionTable,
  type FolderConvertOptions,
  type OptionName,
  type OptionsByField,
} from '../document/options.js';

export type ReadingFlags = OptionsByField;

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

/** `ocrLanguage` is `ocr-language`. */
function flagOf(name: OptionName): string {
  return fieldOf(name).replace(/[A-Z]/g, '-$&').toLowerCase();
}

function commandOptionOf(name: OptionName): Option {
  const { takes, choices, placeholder, help } = optionTable[name];
  if (takes === 'switch') return new Option(`--${flagOf(name)}`, help);
  const option = new Option(`--${flagOf(name)} <${placeholder}>`, help);
  if (choices) return option.choices(choices);
  if (takes === 'passwords') return option.argParser(repeatable);
  return option.argParser((text) => {
    const value = takes === 'seconds' || takes === 'characters' ? Number(text) : text;
    const expected = expectationOf(name, value === Infinity ? NaN : value);
    if (expected) throw new InvalidArgumentError(`Give ${expected}.`);
    return value;
  });
}

export function addReadingFlags(command: Command, names: OptionName[] = documentOptionNames): Command {
  command.optionsGroup('Reading options:');
  for (const name of names) command.addOption(commandOptionOf(name));
  return command;
}

/** For commands that write to a mirror, which remembers its options. */
export function addMirrorFlags(command: Command): Command {
  addReadingFlags(command, optionNames);
  for (const name of optionNames.filter((name) => optionTable[name].takes === 'switch'))
    command.option(`--no-${flagOf(name)}`, `undo --${flagOf(name)}, which the mirror remembers`);
  return command;
}

export function convertOptionsOf(flags: ReadingFlags): FolderConvertOptions {
  return optionsOfFields(flags);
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
