// Strings with their runs (§18.4), and the table of them that the sheets share.
import type { XmlReader } from '../markup/xml.js';

/** Reads an `si`, an `is` or a comment's `text`. A phonetic run (`rPh`) only says how the text is spoken. */
export function readRichString(xml: XmlReader): string {
  const { depth } = xml;
  let text = '';
  while (xml.nextChild(depth)) {
    if (xml.name === 'x:t') text += unescaped(xml.readText());
    else if (xml.name === 'x:r') text += readRichString(xml);
  }
  return text;
}

/** Characters that XML cannot hold are written as `_x000D_` (§22.9.2.19). */
export function unescaped(text: string): string {
  if (!text.includes('_x')) return text;
  return text.replace(/_x([\da-fA-F]{4})_/g, (_, code: string) => String.fromCharCode(parseInt(code, 16)));
}

const stringsPerBatch = 4096;

/** Keeps its strings joined in batches: by itself, a short string takes several times its length in memory. */
export class SharedStrings {
  private readonly batches: { text: string; ends: Uint32Array }[] = [];
  private latest: string[] = [];

  add(text: string): void {
    if (this.latest.push(text) === stringsPerBatch) this.closeBatch();
  }

  at(index: number): string | undefined {
    const batch = this.batches[Math.floor(index / stringsPerBatch)];
    if (!batch) return this.latest[index - this.batches.length * stringsPerBatch];
    const place = index % stringsPerBatch;
    return batch.text.slice(place === 0 ? 0 : batch.ends[place - 1], batch.ends[place]);
  }

  private closeBatch(): void {
    const ends = new Uint32Array(stringsPerBatch);
    let end = 0;
    for (const [place, text] of this.latest.entries()) ends[place] = end += text.length;
    this.batches.push({ text: this.latest.join(''), ends });
    this.latest = [];
  }
}
