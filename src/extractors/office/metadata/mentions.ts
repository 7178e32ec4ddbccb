import type { Mention } from '../../../document/model.js';
import type { OpcPackage } from '../../containers/opc-package.js';

const wideMailScheme = Buffer.from('mailto:', 'utf16le');

/** The people whom a document names outside its text and its metadata, each once. */
export class Mentions {
  private readonly byKey = new Map<string, Mention>();

  get all(): Mention[] {
    return [...this.byKey.values()];
  }

  add(label: Mention['label'], stated: string | undefined): void {
    const value = stated?.trim();
    if (value) this.byKey.set(`${label} ${value}`, { label, value });
  }

  /** Takes any link, and keeps those to a mail address. */
  addLink(target: string | undefined): void {
    if (target && /^\s*mailto:/i.test(target)) this.add('mailto', target);
  }

  /** Those of a part's cells, shapes and pictures, which are no inlines. */
  addLinksOf(parts: OpcPackage, partName: string): void {
    for (const { target } of parts.relationshipsOf(partName).values()) this.addLink(target);
  }
}

/** The mail address of a Hyperlink Object, in which it is UTF-16 and ends in a zero ([MS-OSHARED] §2.3.7.1). */
export function mailLinkIn(hyperlink: Buffer): string | undefined {
  const start = hyperlink.lastIndexOf(wideMailScheme);
  return start < 0 ? undefined : hyperlink.toString('utf16le', start).split('\0', 1)[0];
}
