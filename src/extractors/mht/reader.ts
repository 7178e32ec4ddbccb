// A web archive (RFC 2557): a page and its pictures in one MIME message.
import { corrupt, partial, unsupportedFormat } from '../../document/errors.js';
import type { ReadOptions } from '../../document/options.js';
import type { Extraction } from '../extractor.js';
import { readHtml } from '../html/reader.js';
import { asciiCompatible } from '../common/code-pages.js';
import { contentOf, leavesOf, mediaTypeOf, parameterOf, type MimePart } from './mime.js';

const space = 0x20;

export function readMht(bytes: Buffer, options: ReadOptions): Extraction {
  const source = asciiCompatible(bytes);
  const parts = leavesOf(source.subarray(source.findIndex((byte) => byte > space)));
  const [main, ...others] = parts.filter((part) => /html/.test(mediaTypeOf(part)));
  if (!main) {
    const isDamaged = parts.at(-1)?.isCutShort ?? true;
    throw isDamaged ? corrupt('its page is missing') : unsupportedFormat('a MIME message without a web page');
  }

  const readPart = (part: MimePart): Extraction =>
    readHtml({ bytes: contentOf(part), charset: parameterOf(part, 'charset') }, options);
  const extraction = readPart(main);
  const { document, warnings } = extraction;
  // Word keeps headers and footers in a page of their own, and a browser each frame.
  for (const part of others.filter(({ isCutShort }) => !isCutShort)) {
    const { headers, body, comments, footers } = readPart(part).document;
    for (const header of headers) document.headers.push(header);
    for (const block of body) document.body.push(block);
    for (const comment of comments) document.comments.push(comment);
    for (const footer of footers) document.footers.push(footer);
  }
  if (parts.at(-1)?.isCutShort && warnings.length === 0) warnings.push(partial('the file is cut short'));
  return extraction;
}
