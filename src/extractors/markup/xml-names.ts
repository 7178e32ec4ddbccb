// The names of elements and attributes, and their namespaces.
import { interned } from './interned.js';
import { Spelling, Spellings } from './xml-spellings.js';

/** Of an unknown namespace, whose URI becomes part of each name in it. */
const maxUriLength = 200;

/** What a declaration makes of a prefix. */
interface Binding {
  namespaces: Namespaces;
  uri: string;
  /** Absent for an unknown namespace. */
  standardPrefix: string | undefined;
  /** The file spells the names that a reader asks for in another way. */
  isRenaming: boolean;
}

/** A name as the file writes it. */
export class WrittenName extends Spelling {
  readonly written: string;
  readonly prefix: string;
  readonly localName: string;
  /** `</` and the name, a character for each byte. */
  readonly endTagStart: string;
  /** The prefix that an attribute of this name binds. */
  readonly declaredPrefix: string | undefined;
  /** What it declared the last time. */
  declared: Binding | undefined;
  /** The attribute that came after it the last time, as it most likely will again. */
  follower: WrittenName | undefined;
  /** Likewise the element that began next. */
  successor: WrittenName | undefined;
  /** With its standard prefix, as `scope` has it by `binding`. */
  resolved: string;
  scope: Scope | undefined;
  binding: Binding | undefined;

  constructor(view: DataView, start: number, end: number, written: string) {
    super(view, start, end);
    const colon = written.indexOf(':');
    this.written = interned(written);
    this.prefix = interned(written.slice(0, Math.max(colon, 0)));
    this.localName = written.slice(colon + 1);
    this.endTagStart = Buffer.from(`</${written}`).toString('latin1');
    this.declaredPrefix = written.startsWith('xmlns') ? interned(written.slice('xmlns:'.length)) : undefined;
    this.resolved = colon === 0 ? this.localName : this.written;
  }
}

/** Shared by all readers. */
export const writtenNames = new Spellings((...place) => new WrittenName(...place));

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

  bindingOf(prefix: string, uri: string): Binding {
    const standardPrefix = this.prefixOf(uri);
    const isRenaming =
      standardPrefix === undefined ? this.standardPrefixes.has(prefix) : standardPrefix !== prefix;
    return { namespaces: this, uri, standardPrefix, isRenaming: isRenaming && prefix !== '' };
  }
}

/** The prefixes that are bound within one element. One that is never bound is taken to be the standard one. */
export class Scope {
  /** Attributes are written with their standard prefixes, as in nearly all files, so they need no resolving. */
  hasStandardSpelling: boolean;
  private readonly bindings = new Map<string, Binding>();

  /** `depth` is that of the element. */
  constructor(
    private readonly namespaces: Namespaces,
    readonly depth = 0,
    readonly outer?: Scope,
  ) {
    this.hasStandardSpelling = outer?.hasStandardSpelling ?? true;
  }

  /** Gives the scope of the element at `depth`, which has this attribute `xmlns`. */
  bind(attribute: WrittenName, uri: string, depth: number): Scope {
    const prefix = attribute.declaredPrefix!;
    if (attribute.declared?.uri !== uri || attribute.declared.namespaces !== this.namespaces)
      attribute.declared = this.namespaces.bindingOf(prefix, uri);
    const binding = attribute.declared;
    const earlier = this.bindingOf(prefix);
    if (earlier ? earlier.uri === uri : binding.standardPrefix === prefix) return this;

    const scope = depth === this.depth ? this : new Scope(this.namespaces, depth, this);
    scope.bindings.set(prefix, binding);
    if (binding.isRenaming) scope.hasStandardSpelling = false;
    return scope;
  }

  standardPrefix(prefix: string): string | undefined {
    const binding = this.bindingOf(prefix);
    return binding ? binding.standardPrefix : prefix;
  }

  elementName(name: WrittenName): string {
    if (name.scope !== this) this.resolve(name);
    return name.resolved;
  }

  /** The default namespace does not apply to attributes (Namespaces in XML 1.0, §6.2). */
  attributeName(name: WrittenName): string {
    return name.prefix === '' ? name.localName : this.elementName(name);
  }

  private bindingOf(prefix: string): Binding | undefined {
    return this.bindings.get(prefix) ?? this.outer?.bindingOf(prefix);
  }

  private resolve(name: WrittenName): void {
    const binding = this.bindingOf(name.prefix);
    name.scope = this;
    if (binding === name.binding) return;
    name.binding = binding;
    const prefix = this.standardPrefix(name.prefix);
    let resolved = name.localName;
    if (prefix === undefined) resolved = `{${binding?.uri.slice(0, maxUriLength)}}${resolved}`;
    else if (prefix !== '') resolved = `${prefix}:${resolved}`;
    if (resolved !== name.resolved) name.resolved = interned(resolved);
  }
}
