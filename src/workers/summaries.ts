// Tells of a source and of each of its parts by itself, for callers that keep them apart.
import type { Format } from '../document/formats.js';
import { limits, tooLarge } from '../document/limits.js';
import { documentOf, type Metadata, type TextDocument } from '../document/model.js';
import type { Engine, WriteOptions } from '../document/options.js';
import type { ReadDocument, ReadPart } from '../document/read-source.js';
import { write, type WriterName } from '../document/writers/index.js';
import { writeText } from '../document/writers/text.js';
import { mediaTypeOf } from '../extractors/loop/media-types.js';

export interface SummaryRequest {
  /** For each one's own content. */
  writer: WriterName;
  /** What to give of the parts. Without it they get no summary. */
  parts?: 'content' | 'bytes';
  ofPartsOnly?: boolean;
}

export interface Summary {
  /** Absent for the source itself. */
  part?: string;
  /** 1 for a part of the source, 2 for a part of that. */
  depth: number;
  mediaType: string;
  size?: number;
  /** These are absent for a part that gave no text. */
  format?: Format;
  engine?: Engine;
  content?: string;
  metadata: Metadata;
  charactersPerPage: number[];
  bytes?: Uint8Array;
}

export class Summaries {
  readonly list: Summary[] = [];
  private readonly holders: string[] = [];
  private heldBytes = 0;

  constructor(
    private readonly request: SummaryRequest,
    private readonly options: Partial<WriteOptions>,
  ) {}

  async addSource(source: ReadDocument, mediaType: string, size: number): Promise<void> {
    this.list.push({ depth: 0, mediaType, size, ...(await this.contentOf(source)) });
  }

  /** Hands the parts on, and adds each as it passes. */
  async *passing(parts: AsyncIterable<ReadPart>): AsyncGenerator<ReadPart> {
    for await (const part of parts) {
      if (this.request.parts) await this.addPart(part);
      yield part;
    }
  }

  /** Reads the parts that no writer has asked for. */
  async finish(passing: AsyncIterator<ReadPart>): Promise<Summary[]> {
    while (this.request.parts && !(await passing.next()).done) continue;
    return this.list;
  }

  private async addPart(part: ReadPart): Promise<void> {
    const { name, read } = part;
    const bytes = await part.asFile?.();
    const { holders } = this;
    while (holders.length > 0 && !name.startsWith(`${holders.at(-1)}/`)) holders.pop();
    const depth = holders.push(name);
    const mediaType = mediaTypeOf(bytes ?? Buffer.alloc(0), { name }, read?.format);
    const content = read ? await this.contentOf(read) : { metadata: {}, charactersPerPage: [] };
    const summary: Summary = { part: name, depth, mediaType, size: bytes?.length, ...content };
    // The bytes of a deeper part are within those of its holder.
    if (this.request.parts === 'bytes' && depth === 1) summary.bytes = bytes;
    this.heldBytes += (summary.bytes?.length ?? 0) + (summary.content?.length ?? 0);
    if (this.heldBytes > limits.maxInflatedBytes) throw tooLarge('maxInflatedBytes');
    this.list.push(summary);
  }

  private async contentOf(read: ReadDocument): Promise<Omit<Summary, 'depth' | 'mediaType'>> {
    const { document, format, engine } = read;
    const pieces: Buffer[] = [];
    const alone = { ...read, parts: noParts(), formatsUsed: new Set([format]) };
    await write(this.request.writer, alone, this.options, (piece) => pieces.push(piece));
    const content = Buffer.concat(pieces).toString();
    return {
      format,
      engine,
      content,
      metadata: document.metadata,
      charactersPerPage: charactersPerPageOf(document),
    };
  }
}

async function* noParts(): AsyncGenerator<ReadPart> {}

function charactersPerPageOf({ body }: TextDocument): number[] {
  const pages = body.filter((block) => block.kind === 'page');
  return pages.map(({ blocks }) => writeText(documentOf({ body: blocks })).trim().length);
}
