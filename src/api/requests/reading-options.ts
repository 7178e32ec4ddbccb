// The reading options as query parameters, fields of a form, or fields of a job's JSON.
import type { FastifyRequest } from 'fastify';
import { Type, type TSchema, type TOptional, type TUnsafe } from 'typebox';
import { codePages, decodeText } from '../../document/encodings/code-pages.js';
import { RequestError } from '../../document/errors.js';
import type { OutputForm } from '../../document/formats.js';
import {
  documentOptionNames,
  fieldOf,
  leastMaxChars,
  ocrLanguagePattern,
  optionNames,
  optionsOfFields,
  optionTable,
  type OptionFacts,
  type OptionName,
  type OptionsByField,
} from '../../document/options.js';
import type { JobOptions } from '../../jobs/job.js';
import { mirrorForms } from '../../mirror/forms.js';
import { formField } from '../routes/job-schemas.js';
import { invalidInput } from '../problems.js';
import { noteUnknownFields } from './unknown-parameters.js';

type FieldSchemas = {
  [Field in keyof OptionsByField]-?: TOptional<TUnsafe<NonNullable<OptionsByField[Field]>>>;
};

function schemaOf({ takes, choices = [], help }: OptionFacts): TSchema {
  const description = `${help.charAt(0).toUpperCase()}${help.slice(1)}.`;
  switch (takes) {
    case 'switch':
      return Type.Boolean({ description });
    case 'choice':
      return Type.Enum([...choices], { description });
    case 'languages':
      return Type.String({ pattern: ocrLanguagePattern.source, description });
    case 'seconds':
      return Type.Number({ exclusiveMinimum: 0, description });
    case 'characters':
      return Type.Integer({ minimum: leastMaxChars, description });
    case 'groups':
    case 'passwords':
      // A single string is taken as a list of one.
      return Type.Array(Type.String(), { description });
  }
}

function schemasOf(names: OptionName[]): FieldSchemas {
  const schemas = names.map((name) => [fieldOf(name), Type.Optional(schemaOf(optionTable[name]))]);
  return Object.fromEntries(schemas) as FieldSchemas;
}

/** A password in an address would end up in logs. */
function withoutPassword(names: OptionName[]): OptionName[] {
  return names.filter((name) => name !== 'passwords');
}

export const readingFields: Omit<FieldSchemas, 'password'> = schemasOf(withoutPassword(documentOptionNames));

export const jobFields = {
  ...(schemasOf(withoutPassword(optionNames)) as Omit<FieldSchemas, 'password'>),
  ...formField,
  force: Type.Optional(
    Type.Boolean({ description: 'Convert everything again, and overwrite what is in the way.' }),
  ),
};

export const passwordField: Pick<FieldSchemas, 'password'> = schemasOf(['passwords']);

const JobForm = Type.Object({ ...jobFields, ...passwordField });
const DocumentForm = Type.Object({ ...readingFields, ...passwordField });
export type OptionFields = OptionsByField & { force?: boolean; to?: OutputForm };

/** Later sources win, except that all passwords are tried. */
export function optionsOf(
  request: FastifyRequest,
  defaults: JobOptions,
  ...sources: OptionFields[]
): JobOptions {
  const fields = Object.assign({}, ...sources) as OptionFields;
  const inBody = sources.flatMap((source) => source.password ?? []);
  return {
    ...defaults,
    ...optionsOfFields({ ...fields, password: undefined }),
    to: mirrorForms.find((form) => form === fields.to),
    force: fields.force ?? defaults.force,
    passwords: [...passwordHeaders(request), ...inBody, ...(defaults.passwords ?? [])],
  };
}

export function checkedFormFields(request: FastifyRequest, fields: Record<string, unknown>): OptionFields {
  const form = request.routeOptions.url === '/v1/jobs' ? JobForm : DocumentForm;
  noteUnknownFields(request, fields, form.properties);
  spellBooleans(fields, form.properties);
  const validate = request.compileValidationSchema(form);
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
  return decodeText(Buffer.from(value, 'latin1'), codePages.western);
}

function passwordHeaders({ raw, headers }: FastifyRequest): string[] {
  // A browser cannot repeat a header.
  const listed = new URLSearchParams(String(headers['password-list'] ?? '')).getAll('password');
  // The raw ones, because repeated headers are joined by a comma, which a password may hold.
  const isValue = (index: number): boolean =>
    index % 2 === 1 && raw.rawHeaders[index - 1]?.toLowerCase() === 'password';
  return [...raw.rawHeaders.filter((_, index) => isValue(index)).map(decodedHeader), ...listed];
}
