// A web archive (RFC 2557): a page and its pictures in one MIME message.
import { posix } from 'node:path';
import { asciiCompatible } from '../../document/encodings/code-pages.js';
import { corrupt, partial, unsupportedFormat } from '../../document/errors.js';
import type { TextDocument } from '../../document/model.js';
import { appendDocument } from '../../document/placing.js';
import {
  charsetOf,
  contentOf,
  fileNameOf,
  isCutShort,
  leavesOf,
  parseMime,
  partsByAddress,
} from '../containers/mime.js';
import type { MimePart } from '../containers/mime.js';
import type { Extraction, InnerFile, Reading } from '../extractor.js';

const space = 0x20;

/** Styles, scripts, fonts, unused pictures, and the files in which Office keeps its settings. */
const servesPage = /^(?:image|audio|video)\/|css|script|json|font|\/xml$|x-mso|officetheme|octet-stream/;

export async function readMht(bytes: Buffer, reading: Reading): Promise<Extraction> {
  const source = asciiCompatible(bytes);
  const root = parseMime(source.subarray(source.findIndex((byte) => byte > space)));
  const parts = leavesOf(root);
  const isCut = isCutShort(root);
  const [main, ...others] = parts.filter(isPage);
  if (!main)
    throw isCut ? corrupt('its page is missing') : unsupportedFormat('a MIME message without a web page');

  const byAddress = partsByAddress(parts);
  const shown = new Set<MimePart>();
  const readPage = (page: MimePart): Promise<TextDocument> =>
    reading.include({
      ...fileOf(page),
      format: 'html',
      linked: (address) => {
        const part = byAddress.get(address) ?? byAddress.get(resolved(address, page));
        if (part) shown.add(part);
        return part && fileOf(part);
      },
    });
  // Word's and Excel's pictures and pages have locations such as `file:///C:/8E2/doc_files/image001.png`.
  for (const [location, part] of [...byAddress]) byAddress.set(resolved(location, main), part);

  const document = await readPage(main);
  // Word keeps headers and footers in a page of their own, Excel each sheet, and a browser each frame.
  for (const page of others) {
    const added = await readPage(page).catch((error: unknown) => {
      if (!page.isCutShort) throw error;
    });
    if (added) appendDocument(document, added);
  }
  for (const part of parts.filter((each) => !isPage(each) && !shown.has(each))) {
    const name = fileNameOf(part) ?? nameByLocation(part);
    if (name !== undefined) reading.attach([{ ...fileOf(part), name }]);
  }
  return { document, warnings: isCut ? [partial('the file is cut short')] : [], engine: 'native' };
}

function isPage({ mediaType }: MimePart): boolean {
  return mediaType.includes('html');
}

/** A part with no location is another form of the page. */
function nameByLocation({ mediaType, headers }: MimePart): string | undefined {
  const location = headers.get('content-location');
  if (!location || servesPage.test(mediaType)) return undefined;
  return posix.basename(location.replace(/[?#].*/, '')) || 'attachment';
}

function fileOf(part: MimePart): InnerFile {
  return { mediaType: `${part.mediaType}; charset=${charsetOf(part) ?? ''}`, open: () => contentOf(part) };
}

function resolved(address: string, page: MimePart): string {
  const location = page.headers.get('content-location') ?? '';
  const base = URL.canParse(location) ? location : `file:///${location}`;
  return URL.canParse(address, base) ? new URL(address, base).href : address;
}
