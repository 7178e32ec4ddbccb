// Mail addresses that are made of a name, such as `john.smith@` and `jsmith@`.
import { isBetter, type Grade } from './matching.js';
import { keyOfGroup, spelledOutKeyOfGroup, type Group, type Name } from './name.js';
import { keyOf } from '../search/letter-forms.js';

export class MailAddresses {
  private readonly owners = new Map<string, Map<Name, Grade>>();

  constructor(names: Name[]) {
    for (const name of names.filter(({ given }) => given.length > 0)) {
      this.addForms(name, keyOfGroup);
      this.addForms(name, spelledOutKeyOfGroup);
    }
  }

  /** `localPart` is what stands before the `@`. */
  ownersOf(localPart: string): Iterable<[Name, Grade]> {
    const pieces = keyOf(localPart.replace(/\+.*|\d+$/, '')).match(/[\p{L}\d]+/gu) ?? [];
    const found = new Map(this.owners.get(pieces.join('')));
    // `john.a.smith`, for a name that the list has without a middle one.
    if (pieces.length === 3 && pieces[1]?.length === 1) {
      for (const [name, grade] of this.owners.get(`${pieces[0]}${pieces[2]}`) ?? [])
        if (name.middles.length === 0) found.set(name, grade);
    }
    // `joh.nsmith` is made of other words.
    return [...found].filter(
      ([name]) => pieces.length <= name.listed.length + 1 && isCutAtWords(pieces, name),
    );
  }

  private addForms(name: Name, spell: (group: Group) => string): void {
    const given = spell(name.given);
    const middles = name.middles.map(spell);
    const middleInitials = middles.map((middle) => middle.charAt(0)).join('');
    const surname = spell(name.surnames.flat());
    const particles = spell(name.particles);
    for (const last of [particles + surname, surname]) {
      const grade = last === surname && particles !== '' ? 'possible' : 'variant';
      for (const middle of ['', middleInitials, middles.join('')]) {
        this.add(given + middle + last, name, grade);
        this.add(last + given + middle, name, grade);
        this.add(given.charAt(0) + middle + last, name, 'possible');
      }
      this.add(last + given.charAt(0), name, 'possible');
    }
  }

  private add(letters: string, name: Name, grade: Grade): void {
    const owners = this.owners.get(letters) ?? new Map<Name, Grade>();
    if (!isBetter(owners.get(name) ?? 'possible', grade)) owners.set(name, grade);
    this.owners.set(letters, owners);
  }
}

function isCutAtWords(pieces: string[], { listed }: Name): boolean {
  const startsAsWord = (piece: string): boolean =>
    piece.length === 1 || listed.some(({ key }) => key.startsWith(piece.charAt(0)));
  return pieces.every(startsAsWord);
}
