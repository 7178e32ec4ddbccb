import { encodingOf } from './code-pages.js';

export function guessCodePage(bytes: Buffer): number | undefined {
  return encodingOf(bytes).codePage;
}
