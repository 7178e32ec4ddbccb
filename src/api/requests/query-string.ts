import { parse } from 'node:querystring';
import { codePages, decodeText } from '../../document/encodings/code-pages.js';
import { escapedByte } from '../../document/encodings/escapes.js';

/** Older clients on Windows escape the bytes of Latin-1, not those of UTF-8. */
export function parseQueryString(text: string): Record<string, unknown> {
  return parse(text, '&', '=', { maxKeys: 0, decodeURIComponent: decoded });
}

function decoded(escaped: string): string {
  const bytes = Buffer.from(escaped.replace(/%([\da-f]{2})/gi, escapedByte), 'latin1');
  return decodeText(bytes, codePages.western);
}
