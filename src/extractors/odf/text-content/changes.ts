import type { XmlReader } from '../../markup/xml.js';
import type { Mentions } from '../../office/metadata/mentions.js';

/**
 * Deleted text is normally stored with its change, outside the body, so accepting it takes nothing
 * (ODF 1.2 part 1, §5.5). A deletion that stores no text marks a stretch of the body instead.
 */
export class TrackedChanges {
  /** How many marks of deletions have been met. */
  deletionCount = 0;
  private readonly staysInBody = new Map<string, boolean>();
  private readonly open = new Set<string>();

  get isDeleting(): boolean {
    return this.open.size > 0;
  }

  /** Reads `text:tracked-changes`. */
  readRegions(xml: XmlReader, mentions: Mentions): void {
    const { depth } = xml;
    while (xml.nextChild(depth)) {
      const id = xml.attribute('text:id') ?? xml.attribute('xml:id') ?? '';
      while (xml.nextChild(depth + 1)) {
        const isDeletion = xml.name === 'text:deletion';
        const storesText = readChange(xml, mentions);
        if (isDeletion) this.staysInBody.set(id, !storesText);
      }
    }
  }

  /** Reads `text:change`, `text:change-start` or `text:change-end`. */
  readMark(xml: XmlReader): void {
    const id = xml.attribute('text:change-id') ?? '';
    if (!this.staysInBody.has(id)) return;
    this.deletionCount++;
    if (xml.name === 'text:change-end') this.open.delete(id);
    else if (xml.name === 'text:change-start' && this.staysInBody.get(id)) this.open.add(id);
  }
}

/** Reads one change of a text or a sheet, and says whether it stores anything but its author and date. */
export function readChange(xml: XmlReader, mentions: Mentions): boolean {
  let storesText = false;
  const { depth } = xml;
  while (xml.nextChild(depth)) {
    const { name } = xml;
    if (name !== 'office:change-info') {
      storesText = true;
      continue;
    }
    // OpenOffice.org 1 has an attribute for it.
    mentions.add('change author', xml.attribute('office:chg-author'));
    while (xml.nextChild(depth + 1))
      if (xml.name === 'dc:creator') mentions.add('change author', xml.readText());
  }
  return storesText;
}
