import type { Extractor, Input } from '../extractor.js';
import { isBinary } from '../../document/encodings/binary.js';
import { startOfText } from '../../document/encodings/code-pages.js';
import { isStatedAs, type Stated } from '../../document/stated.js';

/** What may come before the first tag: white space, an XML declaration, comments. */
const prologue = /^(?:\s|<\?[^>]*>|<!--(?:[^-]|-(?!->))*-->)*/;
/** Report generators leave out any part of the frame of a page, down to a bare table. */
const firstTag =
  /^<(?:head|body|meta|title|link|style|script|table|thead|tbody|tr|div|p|h[1-6]|[ou]l|span|font|center|pre|br|hr|img|a|b|i|u|strong|em|section|article|main|header|blockquote|form)[\s>/]/i;

const pageTag = /^<(?:!doctype\s+html|html)[\s>]/i;

export const htmlExtractor: Extractor = {
  format: 'html',
  accepts: isHtml,
  read: async (input, reading) => (await import('./reader.js')).readHtml(input.bytes(), reading),
};

/** A fragment of HTML can look like plain text or XML and the reverse, so between these what is stated decides. */
function isHtml(input: Input, stated: Stated): boolean {
  const { name = '', mediaType = '' } = stated;
  const whole = startOfText(input.head);
  if (isStatedAs('html', stated) || /html/i.test(mediaType)) return !isBinary(whole);
  if (/^text\/plain/i.test(mediaType) && !/\.(?:xls|doc)$/i.test(name)) return false;
  const start = whole.replace(prologue, '');
  if (pageTag.test(start)) return true;
  if (isStatedAs('xls', stated) || isStatedAs('doc', stated)) {
    // A report may put its title, or a server its warning, before the markup.
    if (/<(?:html|body|table|tr)[\s>]/i.test(start) && !isBinary(whole)) return true;
  } else if (isStatedAs('text', stated) || isStatedAs('xml', stated) || /^\s*<\?xml/.test(whole))
    return false;
  // A comment that is still open is longer than the start that was looked at.
  return firstTag.test(start) || (start.startsWith('<!--') && input.bytes().includes('<html'));
}
