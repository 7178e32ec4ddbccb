// The headings that say plainly what a column of a list, or a field of a form, holds.
import { keyOf } from '../../search/patterns/letter-forms.js';

export interface Meaning {
  /** `name` is the whole name, except beside a column for one of its parts. */
  role: 'whole' | 'name' | 'given' | 'middle' | 'surname' | 'also';
  /** Whose it is, as in `Manager last name`. Empty for the person that the row is about. */
  owner: string;
}

const person =
  '(?:employee|staff(?: member)?|person|people|leaver|member|contact|student|pupil|patient|client|customer|' +
  'custodian|data subject|mitarbeiter(?:in)?)s?';
const ownPrefix = new RegExp(`^(?:${person}|legal)(?: s)? `);
const whole = (pattern: string): RegExp => new RegExp(`^(?:${pattern})$`);

/** In the commonest languages of offices. */
const headings: [Meaning['role'], RegExp][] = [
  [
    'whole',
    whole(
      `(?:full|whole|complete|display) ?names?|nom complet|nombre completo|nominativo|фио|ф и о|${person}`,
    ),
  ],
  ['name', whole('names?|naam|氏名|姓名|名前|お名前|이름|성명')],
  [
    'given',
    whole(
      'first|given|(?:first|given|fore|christian) ?names?|fname|vornamen?|prenoms?|nombres?|nome|voornaam|imie|jmeno|' +
        'fornavn|fornamn|etunimi|имя|名',
    ),
  ],
  ['middle', whole('middle ?(?:names?|initials?)?|mi|tussenvoegsels?|отчество')],
  [
    'surname',
    whole(
      'last|(?:last|family|sur) ?names?|lname|nachname|familienname|nom(?: de famille)?|apellidos?|cognome|sobrenome|' +
        'achternaam|nazwisko|prijmeni|etternavn|efternavn|efternamn|sukunimi|фамилия|姓',
    ),
  ],
  [
    'also',
    whole(
      '(?:work |private |personal |home )?e ?mail(?: address| adresse)?|alias(?:es)?|aka|also|also known as|known as|' +
        'nick ?names?|(?:former|previous|maiden|birth|other|preferred) ?(?:sur|last )?names?|geburtsname',
    ),
  ],
];
const ownNumber = whole(`(?:${person}|payroll|personnel) ?(?:number|no|nr|id)|personalnummer`);
const partOfAnother = /^(.+?) ((?:first|given|middle|last|family) names?|forenames?|surnames?)$/;

export function headingKeyOf(cell: string): string {
  return keyOf(cell)
    .replace(/\(s\)/g, '')
    .replace(/[^\p{L}\p{N}]+/gu, ' ')
    .trim();
}

export function meaningOf(cell: string): Meaning | undefined {
  const key = headingKeyOf(cell);
  if (ownNumber.test(key)) return { role: 'also', owner: '' };
  const role = roleOf(key) ?? roleOf(key.replace(ownPrefix, ''));
  if (role) return { role, owner: '' };
  const [, owner, part = ''] = partOfAnother.exec(key) ?? [];
  return owner ? { role: roleOf(part) as Meaning['role'], owner } : undefined;
}

function roleOf(key: string): Meaning['role'] | undefined {
  return headings.find(([, pattern]) => pattern.test(key))?.[0];
}
