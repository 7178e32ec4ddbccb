// What Outlook shows of a contact, an appointment or a task besides its notes. Numbers are those of [MS-OXPROPS].
import { decodeText } from '../../../document/encodings/code-pages.js';
import type { Envelope } from '../envelope.js';
import { namedKey, property, propertyType, type Properties, type PropertyKey } from './properties.js';

const appointment = (number: number): string => namedKey(0x62002, number);
const task = (number: number): string => namedKey(0x62003, number);
const address = (number: number): string => namedKey(0x62004, number);

const members = address(0x8054);
/** In a one-off entry ([MS-OXCDATA], §2.2.5.1). */
const oneOff = { flags: 23, strings: 24, unicodeFlag: 0x80 };

const fieldsByClass: [RegExp, [label: string, ...keys: PropertyKey[]][]][] = [
  [
    /^IPM\.(?:Appointment|Schedule)/i,
    [
      ['Location', appointment(0x8208)],
      ['Start', appointment(0x820d)],
      ['End', appointment(0x820e)],
    ],
  ],
  [
    /^IPM\.Task/i,
    [
      ['Owner', task(0x811f)],
      ['Start', task(0x8104)],
      ['Due', task(0x8105)],
    ],
  ],
  [
    /^IPM\.DistList/i,
    [
      ['Name', property.displayName],
      ['Members', members],
    ],
  ],
  [
    /^IPM\.Contact/i,
    [
      ['Name', property.displayName],
      ['Nickname', 0x3a4f],
      ['Job title', 0x3a17],
      ['Department', 0x3a18],
      ['Company', 0x3a16],
      ['Office', 0x3a19],
      ['Profession', 0x3a46],
      ['Mail', address(0x8083), address(0x8093), address(0x80a3), address(0x8062)],
      ['Phone', 0x3a08, 0x3a1b, 0x3a09, 0x3a2f, 0x3a1c, 0x3a1f, 0x3a1a, 0x3a57],
      ['Fax', 0x3a24, 0x3a25],
      ['Address', address(0x801b), address(0x801a), address(0x801c)],
      ['Web page', address(0x802b)],
      ['Manager', 0x3a4e],
      ['Assistant', 0x3a30],
      ['Partner', 0x3a48],
      ['Birthday', 0x3a42],
    ],
  ],
];

export function detailsOf(properties: Properties): Envelope['details'] {
  const messageClass = properties.text(property.messageClass) ?? '';
  const [, fields = []] = fieldsByClass.find(([pattern]) => pattern.test(messageClass)) ?? [];
  const valueOf = (key: PropertyKey): string | undefined => {
    if (key === members)
      return properties
        .list(key)
        .map((entry) => memberOf(entry, properties.codePage))
        .join(', ');
    return properties.typeOf(key) === propertyType.time
      ? properties.date(key)?.toUTCString()
      : properties.text(key);
  };
  return fields.map(([label, ...keys]) => [label, keys.map(valueOf).filter(Boolean).join(', ')]);
}

function memberOf(entry: Buffer, codePage: number | undefined): string {
  const bytes = entry.subarray(oneOff.strings);
  const isUnicode = (entry[oneOff.flags] ?? 0) & oneOff.unicodeFlag;
  const [name = '', , address = ''] = (
    isUnicode ? bytes.toString('utf16le') : decodeText(bytes, codePage)
  ).split('\0');
  return address.includes('@') && !name.includes(address) ? `${name} <${address}>` : name;
}
