/** A name as the file writes it. One object stands for all its occurrences. */
interface WrittenName {
  spelling: Uint8Array;
  prefix: string;
  localName: string;
  /** With its standard prefix, as `scope` has it. */
  resolved: string;
  scope: Scope | undefined;
  /** The next name with the same hash. */
  next: WrittenName | undefined;
}

const bucketCount = 2048;
/** Keeps look-ups quick, and the table small, whatever names a file invents. */
const maxChainLength = 4;
const maxCachedNameBytes = 100;
/** Of an unknown namespace, whose URI becomes part of each name in it. */
const maxUriLength = 200;

/** Shared by all readers, because documents use the same few hundred names. */
const buckets = new Array<WrittenName | undefined>(bucketCount).fill(undefined);

/** The standard prefix of each namespace that a format uses. Make one per format, not per document. */
export class Namespaces {
  private readonly prefixes = new Map([['http://www.w3.org/XML/1998/namespace', 'xml']]);
  private readonly standardPrefixes: Set<string>;

  /** Several URIs may share a prefix. The prefix `''` gives bare names. */
  constructor(urisByPrefix: Record<string, string | string[]>) {
    for (const [prefix, uris] of Object.entries(urisByPrefix)) {
      for (const uri of [uris].flat()) this.prefixes.set(uri, prefix);
    }
    this.standardPrefixes = new Set(this.prefixes.values());
  }

  prefixOf(uri: string): string | undefined {
    return uri === '' ? '' : this.prefixes.get(uri);
  }

  /** Whether a file that binds this prefix spells the names that a reader asks for in another way. */
  isRenaming(prefix: string, uri: string): boolean {
    const standard = this.prefixOf(uri);
    return standard === undefined ? this.standardPrefixes.has(prefix) : standard !== prefix;
  }
}

/** The prefixes that are bound within one element. Turns the bytes of a name into a string with the standard prefix. */
export class Scope {
  /** Attributes are written with their standard prefixes, as in nearly all files, so they need no resolving. */
  hasStandardSpelling: boolean;
  private readonly uris = new Map<string, string>();

  /** `depth` is that of the element. */
  constructor(
    private readonly namespaces: Namespaces,
    readonly depth = 0,
    readonly outer?: Scope,
  ) {
    this.hasStandardSpelling = outer?.hasStandardSpelling ?? true;
  }

  /** Gives the scope of the element at `depth`, with this prefix bound. */
  bind(prefix: string, uri: string, depth: number): Scope {
    if (this.uriOf(prefix) === uri) return this;
    const scope = depth === this.depth ? this : new Scope(this.namespaces, depth, this);
    scope.uris.set(prefix, uri);
    if (prefix !== '' && this.namespaces.isRenaming(prefix, uri)) scope.hasStandardSpelling = false;
    return scope;
  }

  /** A prefix that the file never binds is taken to be the standard one. */
  standardPrefix(prefix: string): string | undefined {
    const uri = this.uriOf(prefix);
    return uri === undefined ? prefix : this.namespaces.prefixOf(uri);
  }

  elementName(bytes: Buffer, start: number, end: number): string {
    return this.resolve(lookUp(bytes, start, end));
  }

  /** The default namespace does not apply to attributes (Namespaces in XML 1.0, §6.2). */
  attributeName(bytes: Buffer, start: number, end: number): string {
    const name = lookUp(bytes, start, end);
    return name.prefix === '' ? name.localName : this.resolve(name);
  }

  private uriOf(prefix: string): string | undefined {
    return this.uris.get(prefix) ?? this.outer?.uriOf(prefix);
  }

  private resolve(name: WrittenName): string {
    if (name.scope !== this) this.refresh(name);
    return name.resolved;
  }

  private refresh(name: WrittenName): void {
    const prefix = this.standardPrefix(name.prefix);
    let resolved = name.localName;
    if (prefix === undefined) resolved = `{${this.uriOf(name.prefix)?.slice(0, maxUriLength)}}${resolved}`;
    else if (prefix !== '') resolved = `${prefix}:${resolved}`;
    if (resolved !== name.resolved) name.resolved = interned(resolved);
    name.scope = this;
  }
}

function lookUp(bytes: Buffer, start: number, end: number): WrittenName {
  const length = end - start;
  // A few bytes tell most names apart, and the comparison below settles the rest.
  const hash =
    length * 961 + bytes[end - 1]! * 131 + bytes[start + (length >> 1)]! * 31 + bytes[end - 2]! * 7;
  const bucket = (hash + bytes[start]! * 521 + bytes[end - 1 - (length >> 2)]! * 59) & (bucketCount - 1);
  for (let name = buckets[bucket]; name; name = name.next) {
    const { spelling } = name;
    if (spelling.length !== length) continue;
    let index = 0;
    while (index < length && spelling[index] === bytes[start + index]) index++;
    if (index === length) return name;
  }
  return addName(bytes.subarray(start, end), bucket);
}

function addName(spelling: Buffer, bucket: number): WrittenName {
  const written = spelling.toString();
  const colon = written.indexOf(':');
  const name: WrittenName = {
    spelling: new Uint8Array(spelling),
    prefix: written.slice(0, Math.max(colon, 0)),
    localName: written.slice(colon + 1),
    resolved: '',
    scope: undefined,
    next: buckets[bucket],
  };
  if (spelling.length > maxCachedNameBytes) return name;
  buckets[bucket] = name;
  let last: WrittenName | undefined = name;
  for (let length = 1; last && length < maxChainLength; length++) last = last.next;
  if (last) last.next = undefined;
  return name;
}

/** V8 keeps one copy of a property key, so a `switch` on it compares pointers instead of letters. */
function interned(text: string): string {
  const holder = Object.create(null) as Record<string, true>;
  holder[text] = true;
  return Object.keys(holder)[0] ?? text;
}
