// What the OpenAPI file says of a converted document. These answers are sent as the writers made them.
import { Type, type TSchema } from 'typebox';
import { formatNames, type OutputForm } from '../../document/formats.js';
import { writers } from '../../document/writers/index.js';

export const Bytes = Type.Unsafe<unknown>({ type: 'string', format: 'binary' });

export const PasswordHeader = Type.Object({
  password: Type.Optional(Type.String({ format: 'password', description: 'Opens an encrypted document.' })),
  'password-list': Type.Optional(
    Type.String({
      format: 'password',
      description: 'Several, escaped as in a form: `password=a&password=b`.',
    }),
  ),
});

const Open = Type.Record(Type.String(), Type.Unknown());

const Block = Type.Object(
  {
    kind: Type.Enum(['paragraph', 'heading', 'listItem', 'table']),
    page: Type.Optional(Type.Integer()),
    sheet: Type.Optional(Type.String()),
    role: Type.Optional(Type.Enum(['header', 'footer', 'notes'])),
    level: Type.Optional(Type.Integer()),
    label: Type.Optional(Type.String()),
    text: Type.Optional(Type.String()),
    links: Type.Optional(Type.Array(Type.Object({ text: Type.String(), target: Type.String() }))),
    notes: Type.Optional(Type.Array(Type.Integer())),
    pictures: Type.Optional(Type.Array(Type.Object({ description: Type.String() }))),
    rows: Type.Optional(Type.Array(Type.Array(Type.Object({ blocks: Type.Array(Open) })))),
  },
  {
    title: 'Block',
    description: 'A table has `rows`, whose cells hold blocks again. The others have `text`.',
  },
);

const story = { blocks: Type.Array(Block) };

const contentFields = {
  format: Type.Enum(formatNames),
  engine: Type.String(),
  metadata: Open,
  headers: Type.Array(Type.Object(story)),
  ...story,
  notes: Type.Array(Type.Object({ number: Type.Integer(), ...story })),
  comments: Type.Array(
    Type.Object({ page: Type.Optional(Type.Integer()), sheet: Type.Optional(Type.String()), ...story }),
  ),
  footers: Type.Array(Type.Object(story)),
};

const Part = Type.Object(
  { part: Type.String(), ...Type.Partial(Type.Object(contentFields)).properties },
  { title: 'DocumentPart', description: 'One that gave no text has only its name.' },
);

const Document = Type.Object(
  {
    version: Type.Integer(),
    ...contentFields,
    parts: Type.Optional(Type.Array(Part)),
    warnings: Type.Array(
      Type.Object({ code: Type.String(), message: Type.String(), part: Type.Optional(Type.String()) }),
    ),
  },
  { title: 'Document' },
);

const schemasByForm: Partial<Record<OutputForm, TSchema>> = { json: Document, odt: Bytes };

/** The media types of an answer that may have any of these forms. */
export function contentOfForms(forms: readonly OutputForm[]): Record<string, { schema: TSchema }> {
  const entries = forms.map((form) => {
    const [mediaType = ''] = writers[form].mediaType.split(';');
    return [mediaType, { schema: schemasByForm[form] ?? Type.String() }] as const;
  });
  return Object.fromEntries(entries);
}
