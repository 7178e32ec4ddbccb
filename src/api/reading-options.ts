// The reading options as query parameters, fields of a form, or fields of a job's JSON.
import { isUtf8 } from 'node:buffer';
import type { FastifyRequest } from 'fastify';
import { Type, type Static } from 'typebox';
import { RequestError } from '../document/errors.js';
import { engineChoices, ocrLanguagePattern, ocrModes } from '../document/options.js';
import type { JobOptions } from '../jobs/job.js';
import { namings } from '../mirror/paths.js';
import { invalidInput } from './problems.js';

export const readingFields = {
  hidden: Type.Optional(Type.Boolean({ description: 'Include hidden text.' })),
  engine: Type.Optional(
    Type.Enum(engineChoices, { description: 'Use this engine alone for the formats that have it.' }),
  ),
  ocr: Type.Optional(Type.Enum(ocrModes, { description: '`auto` reads the pages that are only a picture.' })),
  ocrLanguage: Type.Optional(
    Type.String({ pattern: ocrLanguagePattern.source, description: 'Such as `deu+eng`.' }),
  ),
  crlf: Type.Optional(Type.Boolean({ description: 'End lines with CR LF.' })),
  bom: Type.Optional(Type.Boolean({ description: 'Start with a byte-order mark.' })),
  timeout: Type.Optional(Type.Number({ exclusiveMinimum: 0, description: 'Seconds for one document.' })),
};

export const jobFields = {
  ...readingFields,
  naming: Type.Optional(Type.Enum(namings, { description: '`a.pdf` becomes `a.pdf.txt`, or `a.txt`.' })),
  force: Type.Optional(
    Type.Boolean({ description: 'Convert everything again, and overwrite what is in the way.' }),
  ),
};

export const passwordField = {
  password: Type.Optional(Type.Array(Type.String(), { description: 'One password, or several to try.' })),
};

const OptionFields = Type.Object({ ...jobFields, ...passwordField });
export type OptionFields = Static<typeof OptionFields>;

/** Later sources win, except that all passwords are tried. */
export function optionsOf(
  request: FastifyRequest,
  defaults: JobOptions,
  ...sources: OptionFields[]
): JobOptions {
  const fields = Object.assign({}, ...sources) as OptionFields;
  const { hidden, engine, ocr, ocrLanguage, crlf, bom, naming, force, timeout } = fields;
  const given = { hidden, engine, ocr, ocrLanguage, crlf, bom, naming, force, timeoutSeconds: timeout };
  const named = Object.fromEntries(Object.entries(given).filter(([, value]) => value !== undefined));
  const inBody = sources.flatMap((source) => source.password ?? []);
  return {
    ...defaults,
    ...named,
    passwords: [...passwordHeaders(request), ...inBody, ...(defaults.passwords ?? [])],
  };
}

export function checkedFormFields(request: FastifyRequest, fields: Record<string, unknown>): OptionFields {
  spellBooleans(fields, OptionFields.properties);
  const validate = request.compileValidationSchema(OptionFields);
  if (validate(fields)) return fields;
  throw new RequestError('bad_request', invalidInput('form', validate.errors ?? undefined));
}

/** Lets `?hidden`, `?hidden=1` and PowerShell's `True` mean what they say. */
export function spellBooleans(values: Record<string, unknown>, properties: object): void {
  for (const [name, schema] of Object.entries(properties) as [string, { type?: string }][]) {
    const value = values[name];
    if (schema.type !== 'boolean' || typeof value !== 'string') continue;
    if (/^(|1|true|on)$/i.test(value)) values[name] = true;
    if (/^(0|false|off)$/i.test(value)) values[name] = false;
  }
}

/** Node reads headers as Latin-1, and clients send either that or UTF-8. */
export function decodedHeader(value: string): string {
  const bytes = Buffer.from(value, 'latin1');
  return isUtf8(bytes) ? bytes.toString() : value;
}

function passwordHeaders({ raw }: FastifyRequest): string[] {
  // The raw ones, because repeated headers are joined by a comma, which a password may hold.
  const isValue = (index: number): boolean =>
    index % 2 === 1 && raw.rawHeaders[index - 1]?.toLowerCase() === 'password';
  return raw.rawHeaders.filter((_, index) => isValue(index)).map(decodedHeader);
}
