// Pictures and OLE objects, which the reading loop opens if it needs them (ODF 1.2 part 1, §10.4.4 and §10.4.6).
import { posix } from 'node:path';
import type { Picture } from '../../../document/model.js';
import type { Attachment, Shown } from '../../extractor.js';
import type { Context } from '../context.js';

export interface StoredFile extends Attachment {
  /** In the package. A flat file holds the bytes in place. */
  path?: string;
}

/** Those of a body, or of one master page. */
export class Pictures {
  private readonly all: Shown[] = [];
  private readonly byKey = new Map<string, Picture>();

  /** A picture that stands in many places is read once. */
  show({ file }: Context, shown: Shown & { picture?: StoredFile }): Picture {
    const path = shown.object ? undefined : shown.picture?.path;
    const key = `${path}\n${shown.description}`;
    const known = path === undefined ? undefined : this.byKey.get(key);
    if (known) return known;
    const picture = file.reading.show(shown);
    this.all.push(shown);
    if (path !== undefined) this.byKey.set(key, picture);
    return picture;
  }

  /** For what no page shows after all. */
  withdraw(): void {
    for (const shown of this.all) shown.object = shown.icon = shown.picture = undefined;
  }
}

/** Such as `./Object 1` and `Pictures/a.png`, in which nothing needs resolving. */
const usualAddress = /^(?:\.\/)?((?:[\w -]+\/)?[\w -]+(?:\.(?!xml)\w+)?)$/;

/** Gives nothing for an address outside the document's own folder: such a link is never followed. */
export function pathOf({ folder }: Context, address: string | undefined): string | undefined {
  const [, usualPath] = usualAddress.exec(address ?? '') ?? [];
  if (usualPath !== undefined) return folder + usualPath;
  if (!address || /^(?:[a-z][a-z\d+.-]*:|\/)/i.test(address)) return undefined;
  // OpenOffice.org 1 writes "#./Object 1".
  const path = posix.normalize(address.replace(/^#/, '')).replace(/(?:(?:^|\/)content\.xml)?\/?$/, '');
  return /^\.{0,2}(?:\/|$)/.test(path) ? undefined : folder + path;
}

/** Producers differ on whether an entry's name keeps the escapes of its address. */
export function spellingsOf(path: string): string[] {
  if (!path.includes('%')) return [path];
  try {
    return [path, decodeURIComponent(path)];
  } catch {
    return [path];
  }
}

export function fileAt(context: Context, address: string | undefined): StoredFile | undefined {
  const { parts } = context.file;
  const stated = pathOf(context, address);
  const path = stated && spellingsOf(stated).find((name) => parts?.has(name));
  return parts && path ? { name: posix.basename(path), path, open: () => parts.open(path) } : undefined;
}

/** Reads `office:binary-data`. */
export function readBinaryData({ xml }: Pick<Context, 'xml'>): StoredFile {
  const base64 = xml.readText();
  return { name: 'Object', open: () => Buffer.from(base64, 'base64') };
}
