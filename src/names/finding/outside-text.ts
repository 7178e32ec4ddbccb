// Finds names in what is known of a document besides its text: its path, and its properties.
import type { PartProperties } from '../../document/properties.js';
import { hitOf, type Mention, type NamePlace } from '../hits.js';
import { Finder } from './finder.js';
import { Findings } from './findings.js';
import { MailAddresses } from './mail-addresses.js';
import type { NameIndex } from './name-index.js';

const noPlace = { page: null, sheet: null, row: null, line: 0, lineInPart: 0, isFromOcr: false };
const login = /^[\w.-]{3,64}$/;

export class OutsideText {
  private readonly finder: Finder;
  private readonly addresses: MailAddresses;

  constructor(index: NameIndex) {
    this.finder = new Finder(index, false);
    this.addresses = new MailAddresses(index);
  }

  inPath(path: string): Mention[] {
    return this.mentionsIn('', path, { path, part: null, ...noPlace, where: 'path' });
  }

  inPart(path: string, { part, properties }: PartProperties): Mention[] {
    const place = { path, part, ...noPlace };
    return [
      ...this.mentionsIn('', part ?? '', { ...place, where: 'path' }),
      ...properties.flatMap(({ label, value }) =>
        this.mentionsIn(`${label}: `, value, { ...place, where: 'property' }),
      ),
    ];
  }

  private mentionsIn(label: string, value: string, place: NamePlace): Mention[] {
    const bytes = Buffer.from(value.replace(/[\r\n]/g, ' '));
    const findings = new Findings();
    const whole = { start: 0, end: bytes.length };
    for (const finding of this.finder.find(bytes, whole)) if (finding) findings.add(finding, label.length);
    // Word takes the author from the login, which is made as a mail address is.
    if (label.endsWith('author: ') && login.test(value))
      for (const owner of this.addresses.ownersOf(value)) findings.add({ ...owner, ...whole }, label.length);
    return Array.from(findings.distinct(), (finding) => ({
      finding,
      hit: () => hitOf(finding, Buffer.concat([Buffer.from(label), bytes]), 0, place),
    }));
  }
}
