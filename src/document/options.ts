// The one table of options. Flags, variables, HTTP's schemas, the library's types and the record derive from it.
import { RequestError } from './errors.js';
import { formatGroups, type FormatGroup } from './formats.js';

export const engines = ['native', 'pdfjs', 'mammoth'] as const;
export type Engine = (typeof engines)[number];

/** `auto` is `native`, with a general library behind it for what it declines. */
export const engineChoices = ['auto', ...engines] as const;
export type EngineChoice = (typeof engineChoices)[number];

export const ocrModes = ['auto', 'off', 'force'] as const;
export type OcrMode = (typeof ocrModes)[number];

/** Language names joined by `+`. */
export const ocrLanguagePattern = /^[A-Za-z][\w/]*(\+[A-Za-z][\w/]*)*$/;

export const defaultMaxChars = 2000;
/** A smaller chunk has no room for a heading and a sentence. */
export const leastMaxChars = 50;

export interface OptionFacts {
  /** Its name over HTTP where that is not the library's. The flag and the variable are spelt after it. */
  field?: string;
  takes: 'switch' | 'choice' | 'languages' | 'groups' | 'seconds' | 'characters' | 'passwords';
  choices?: readonly string[];
  /** What the help calls the value. */
  placeholder?: string;
  help: string;
  /** It is about a mirror, and means nothing for a single document. */
  isForFolders?: true;
  /** The mirror keeps it for later runs. */
  isRemembered?: true;
}

const table = {
  passwords: {
    field: 'password',
    takes: 'passwords',
    placeholder: 'text',
    help: 'try this password on encrypted files (repeatable)',
  },
  hidden: { takes: 'switch', help: 'include hidden text', isRemembered: true },
  engine: {
    takes: 'choice',
    choices: engineChoices,
    placeholder: 'name',
    help: 'use this engine alone for its formats',
    isRemembered: true,
  },
  ocr: {
    takes: 'choice',
    choices: ocrModes,
    placeholder: 'mode',
    help: 'read scans by OCR; auto, the default, reads what looks like writing',
    isRemembered: true,
  },
  ocrLanguage: {
    takes: 'languages',
    placeholder: 'names',
    help: 'such as deu+eng; eng by default',
    isRemembered: true,
  },
  crlf: { takes: 'switch', help: 'end lines with CR LF', isRemembered: true },
  bom: { takes: 'switch', help: 'start with a byte-order mark', isRemembered: true },
  pageNumbers: {
    takes: 'switch',
    help: "in Markdown, write each page's number where the page begins",
    isRemembered: true,
  },
  maxChars: {
    takes: 'characters',
    placeholder: 'n',
    help: `the most characters in a chunk; ${defaultMaxChars} by default`,
    isRemembered: true,
  },
  timeoutSeconds: {
    field: 'timeout',
    takes: 'seconds',
    placeholder: 'seconds',
    help: 'seconds for one document; 120 by default',
  },
  naming: {
    takes: 'choice',
    choices: ['append', 'replace'],
    placeholder: 'rule',
    help: 'a.pdf becomes a.pdf.txt (append), or a.txt',
    isForFolders: true,
    isRemembered: true,
  },
  formats: {
    takes: 'groups',
    placeholder: 'list',
    help: `the files to read: all, or some of ${formatGroups.join(', ')}`,
    isForFolders: true,
    isRemembered: true,
  },
} as const satisfies Record<string, OptionFacts>;

type Table = typeof table;
export type OptionName = keyof Table;
export const optionTable: Readonly<Record<OptionName, OptionFacts>> = table;

interface ValuesTaken {
  switch: boolean;
  languages: string;
  /** `all`, or groups of formats, as a list or joined by commas. Once checked, it is joined. */
  groups: string | readonly string[];
  seconds: number;
  characters: number;
  passwords: string[];
}

type ValueOf<Facts extends OptionFacts> = Facts['takes'] extends keyof ValuesTaken
  ? ValuesTaken[Facts['takes']]
  : NonNullable<Facts['choices']>[number];

type NamesWith<Fact extends keyof OptionFacts> = {
  [Name in OptionName]: Fact extends keyof Table[Name] ? Name : never;
}[OptionName];

/** What a user may set for a folder, the same on the command line, over HTTP and in the library. */
export type FolderConvertOptions = { -readonly [Name in OptionName]?: ValueOf<Table[Name]> };

/** Those that apply to a single document too. */
export type ConvertOptions = Omit<FolderConvertOptions, NamesWith<'isForFolders'>>;

export type RememberedOptions = Pick<FolderConvertOptions, NamesWith<'isRemembered'>>;

/** The same options under the names that they have as flags and over HTTP. */
export type OptionsByField = {
  [Name in OptionName as Table[Name] extends { field: infer Field extends string } ? Field : Name]?: ValueOf<
    Table[Name]
  >;
};

export const optionNames = Object.keys(table) as OptionName[];
export const documentOptionNames = optionNames.filter((name) => !optionTable[name].isForFolders);
export const rememberedOptionNames = optionNames.filter(
  (name) => optionTable[name].isRemembered,
) as (keyof RememberedOptions)[];

export function fieldOf(name: OptionName): keyof OptionsByField {
  return (optionTable[name].field ?? name) as keyof OptionsByField;
}

/** How a document is read. */
export interface ReadOptions extends Required<
  Pick<ConvertOptions, 'passwords' | 'hidden' | 'ocr' | 'ocrLanguage'>
> {
  /** By default `native` goes first. */
  engine?: Engine;
  /** The writer shows neither headings nor links, so a reader need not look for them. */
  isPlain?: boolean;
}

export const defaultReadOptions: ReadOptions = {
  passwords: [],
  hidden: false,
  ocr: 'auto',
  ocrLanguage: 'eng',
};

/** How it is written. */
export type WriteOptions = Required<Pick<ConvertOptions, 'crlf' | 'bom' | 'pageNumbers' | 'maxChars'>>;

export function readOptionsOf({ passwords, hidden, engine, ocr, ocrLanguage }: ConvertOptions): ReadOptions {
  return {
    passwords: passwords ?? defaultReadOptions.passwords,
    hidden: hidden ?? defaultReadOptions.hidden,
    engine: engine === 'auto' ? undefined : engine,
    ocr: ocr ?? defaultReadOptions.ocr,
    ocrLanguage: ocrLanguage ?? defaultReadOptions.ocrLanguage,
  };
}

/** The groups that a value of `formats` names. PowerShell passes `a,b` without quotes as `a b`. */
export function groupsIn(list: ValuesTaken['groups']): FormatGroup[] {
  const names = wordsOf(list);
  return formatGroups.filter((group) => names.includes('all') || names.includes(group));
}

function wordsOf(list: unknown): string[] {
  return (
    String(list)
      .toLowerCase()
      .match(/[^\s,]+/g) ?? []
  );
}

/** What the option's value must be, such as "a number above 0"; nothing if this one is. */
export function expectationOf(name: OptionName, value: unknown): string | undefined {
  const { takes, choices = [] } = optionTable[name];
  switch (takes) {
    case 'switch':
      return undefined;
    case 'choice':
      return choices.includes(value as string) ? undefined : `one of ${choices.join(', ')}`;
    case 'languages':
      return ocrLanguagePattern.test(String(value)) ? undefined : 'a language such as eng or deu+fra';
    case 'groups': {
      const names = wordsOf(value);
      const isValid = names.length > 0 && names.every((group) => groupsIn(group).length > 0);
      return isValid ? undefined : `all, or some of ${formatGroups.join(', ')}`;
    }
    case 'seconds':
      return (value as number) > 0 ? undefined : 'a number above 0';
    case 'characters':
      return Number.isInteger(value) && (value as number) >= leastMaxChars
        ? undefined
        : `a whole number of ${leastMaxChars} or more`;
    case 'passwords':
      return Array.isArray(value) ? undefined : 'a list of strings';
  }
}

/**
 * Only what the table has and the user named, so that the mirror's own options hold for the rest. A misspelt
 * value must not pass for the default.
 */
export function checkedOptions(given: FolderConvertOptions): FolderConvertOptions {
  const named = optionNames.filter((name) => given[name] !== undefined && given[name] !== null);
  for (const name of named) {
    const expected = expectationOf(name, given[name]);
    if (expected) throw new RequestError('bad_request', `The option "${name}" must be ${expected}.`);
  }
  const options: FolderConvertOptions = Object.fromEntries(named.map((name) => [name, given[name]]));
  if (options.formats !== undefined) options.formats = plainSpellingOf(groupsIn(options.formats));
  return options;
}

function plainSpellingOf(groups: FormatGroup[]): string {
  return groups.length === formatGroups.length ? 'all' : groups.join(',');
}

/** The same for flags, or for the fields of a request. */
export function optionsOfFields(fields: OptionsByField): FolderConvertOptions {
  return checkedOptions(Object.fromEntries(optionNames.map((name) => [name, fields[fieldOf(name)]])));
}
