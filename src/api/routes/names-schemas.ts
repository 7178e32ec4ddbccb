// The requests and answers of the routes for a list of names.
import { Type, type TArray, type TOptional, type TString } from 'typebox';
import { roles } from '../../names/list/roles.js';
import { coverageFields, ScopeRequest } from './coverage.js';
import { hitFields } from './search.js';

const count = Type.Integer();
const strings = Type.Array(Type.String());

function column(description: string): TOptional<TString> {
  return Type.Optional(Type.String({ description }));
}

function columns(description: string): TOptional<TArray<TString>> {
  return Type.Optional(Type.Array(Type.String(), { description }));
}

const roleFields = {
  column: columns(
    'Of `list`: the heading, number or letter of a whole name; two for given name and surname.',
  ),
  given: column('The column of the given name.'),
  middle: column('The column of the middle name.'),
  surname: column('The column of the surname.'),
  also: columns('Columns with another name or surname, a mail address or a number of the same person.'),
  each: columns('Columns of whole names, each another person.'),
  headerRows: Type.Optional(
    Type.Integer({
      minimum: 0,
      description: 'Rows at the top that are no people. By default known headings.',
    }),
  ),
};

const List = Type.String({ description: 'In place of `names`: a text, CSV or workbook file, in base 64.' });
const Person = Type.Object(
  { name: Type.String(), also: Type.Optional(strings) },
  { title: 'Person', additionalProperties: false },
);

// Closed, because a misspelt field would otherwise give a "not found" that looks like an answer.
export const NamesRequest = Type.Object(
  {
    names: Type.Optional(
      Type.Array(Type.Union([Type.String(), Person]), {
        description: 'Such as `John Smith` or `Smith, John`.',
      }),
    ),
    list: Type.Optional(List),
    ...roleFields,
    ...ScopeRequest.properties,
    except: columns('Paths to set aside, such as the `setAside` of a preview.'),
    near: Type.Optional(Type.Boolean({ description: 'Also spellings one slip away, and other scripts.' })),
    since: Type.Optional(
      Type.Unknown({ description: 'An earlier answer, against which hits are marked `isNew`.' }),
    ),
    limit: Type.Optional(
      Type.Integer({ minimum: 0, description: 'Hits to list for each name. By default all.' }),
    ),
  },
  { title: 'NamesRequest', additionalProperties: false },
);

export const PreviewRequest = Type.Object(
  { list: List, ...roleFields, ...ScopeRequest.properties },
  { title: 'PreviewRequest', additionalProperties: false },
);

const NameHit = Type.Object(
  {
    ...hitFields,
    where: Type.Enum(['text', 'path', 'property'], { description: 'Outside the text, `line` is 0.' }),
    matched: Type.String({ description: 'The name as the document has it.' }),
    match: Type.Enum(['exact', 'variant', 'possible']),
    via: Type.String({ description: 'The spelling that it matched.' }),
    why: Type.Union([Type.String(), Type.Null()], { description: 'Why it is only possible.' }),
    isNew: Type.Optional(Type.Boolean()),
  },
  { title: 'NameHit' },
);

const NameEntry = Type.Object(
  {
    name: Type.String(),
    count,
    documents: Type.Integer({ description: 'Copies of one count once.' }),
    files: Type.Integer({ description: 'The same with every copy.' }),
    paths: Type.Array(Type.String(), { description: 'The first three of those files.' }),
    counts: Type.Object({ exact: count, variant: count, possible: count }),
    spellings: Type.Array(Type.String(), { description: 'All that was searched for.' }),
    newCount: Type.Optional(count),
    gone: Type.Optional(Type.Array(NameHit)),
    hits: Type.Array(NameHit),
  },
  { title: 'NameEntry' },
);

const listFields = {
  understood: Type.String({ description: 'How the list was read.' }),
  setAside: Type.Array(Type.String(), { description: "The list's own file and its copies." }),
};

export const NamesAnswer = Type.Object(
  {
    names: Type.Array(NameEntry),
    ...listFields,
    notes: Type.Array(Type.String(), { description: 'What else limits this answer.' }),
    ...coverageFields,
  },
  {
    title: 'NamesAnswer',
    description: 'An entry for each name, in the order of the list. With `Accept: text/csv`, a CSV file.',
  },
);

export const ListPreview = Type.Object(
  {
    tables: Type.Array(
      Type.Object({
        sheet: Type.Union([Type.String(), Type.Null()]),
        rows: Type.Array(strings, { description: 'The first few, with the header.' }),
        rowCount: count,
        headerRows: count,
        roles: Type.Array(Type.Union([Type.Enum(roles), Type.Null()]), {
          description: 'One for each column.',
        }),
      }),
    ),
    question: Type.Union([Type.String(), Type.Null()], { description: 'What must be answered with roles.' }),
    people: Type.Array(Person, { description: 'They can be sent as `names`.' }),
    ...listFields,
  },
  { title: 'ListPreview', description: 'How the list would be read' },
);
