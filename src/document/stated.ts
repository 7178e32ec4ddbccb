import { formats, type Format } from './formats.js';

/** What a file's holder, its folder or a request says of it. It settles only what the bytes leave open. */
export interface Stated {
  name?: string;
  /** As in a `Content-Type` header, so perhaps with a charset. */
  mediaType?: string;
}

/** Whether the name or the media type is one of the format's. The two may disagree, and both be wrong. */
export function isStatedAs(format: Format, { name = '', mediaType = '' }: Stated): boolean {
  const facts = formats[format];
  const extension = name.slice(name.lastIndexOf('.')).toLowerCase();
  return facts.extensions.includes(extension) || mediaType.toLowerCase().startsWith(facts.mediaType);
}

export function statedCharset({ mediaType = '' }: Stated): string | undefined {
  return /charset\s*=\s*"?([\w.:-]+)/i.exec(mediaType)?.[1];
}
