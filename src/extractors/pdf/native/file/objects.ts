// The object types of ISO 32000-1, §7.3. A name is a JavaScript string, and a string is a Buffer.
import { mapped } from '../../../../layout/lists.js';
import { Entries } from './entries.js';

export type PdfObject =
  null | boolean | number | string | Buffer | PdfObject[] | Dictionary | Stream | Reference;

export class Reference {
  constructor(readonly number: number) {}
}

export interface Resolver {
  /** Follows a reference. An object that the file lacks is null. */
  resolve(value: PdfObject | undefined): PdfObject;
}

/** The getters follow references, and take a value of the wrong type as absent. */
export class Dictionary {
  /** 0 for one that is written inside another object. */
  objectNumber = 0;

  constructor(
    private readonly resolver: Resolver,
    readonly entries = new Entries(),
  ) {}

  get(key: string): PdfObject {
    return this.resolver.resolve(this.entries.get(key));
  }

  /** The entry refers to an object that the file does not hold. */
  isLost(key: string): boolean {
    return this.entries.get(key) instanceof Reference && this.get(key) === null;
  }

  number(key: string): number | undefined {
    const value = this.get(key);
    return typeof value === 'number' ? value : undefined;
  }

  name(key: string): string | undefined {
    const value = this.get(key);
    return typeof value === 'string' ? value : undefined;
  }

  string(key: string): Buffer | undefined {
    const value = this.get(key);
    return Buffer.isBuffer(value) ? value : undefined;
  }

  dictionary(key: string): Dictionary | undefined {
    const value = this.get(key);
    return value instanceof Dictionary ? value : undefined;
  }

  stream(key: string): Stream | undefined {
    const value = this.get(key);
    return value instanceof Stream ? value : undefined;
  }

  /** The items of an array. Many entries may hold a single item in place of an array of one. */
  list(key: string): PdfObject[] {
    const value = this.get(key);
    if (value === null) return [];
    return Array.isArray(value) ? this.resolveAll(value) : [value];
  }

  resolve(item: PdfObject | undefined): PdfObject {
    return this.resolver.resolve(item);
  }

  resolveAll(items: PdfObject[]): PdfObject[] {
    return mapped(items, (item) => this.resolver.resolve(item));
  }

  numbers(key: string): number[] {
    return this.list(key).filter((item) => typeof item === 'number');
  }
}

export interface StreamData {
  bytes: Buffer;
  /** The data is cut short or fails its checksum; `bytes` is what could be decoded. */
  isDamaged: boolean;
}

/** A stream is its dictionary too. Its data is decoded only on demand, so images cost nothing. */
export class Stream extends Dictionary {
  constructor(
    resolver: Resolver,
    dictionary: Dictionary,
    /** A picture or a file is decoded `apart`: it has the whole limit to itself, as it is not kept. */
    readonly decode: (how?: 'apart') => StreamData,
  ) {
    super(resolver, dictionary.entries);
  }
}
