import { expect, test } from 'vitest';
import { textOf } from '../support/documents.js';

const fonts = String.raw`{\fonttbl{\f0\fcharset0 Arial;}{\f1\fcharset204 Arial;}{\f2\fcharset128 Mincho;}{\f3\fcharset2 Wingdings;}{\f4\fcharset177 David;}}`;

/** A file of exactly these bytes. */
export function raw(source) {
  return Buffer.from(source, 'latin1');
}

export function rtf(content) {
  return raw(String.raw`{\rtf1\ansi\ansicpg1252\deff0${fonts}${content}}`);
}

/** Declares a test for each `[name, content or bytes, text]`. */
export function testTexts(rows) {
  test.each(rows)('%s', async (_, content, text) => {
    expect(await textOf(typeof content === 'string' ? rtf(content) : content)).toBe(text);
  });
}
