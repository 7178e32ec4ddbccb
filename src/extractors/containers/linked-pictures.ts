import type { Picture } from '../../document/model.js';
import { unescaped } from './mime-headers.js';
import type { InnerFile, Reading } from '../extractor.js';

/** Of an `img`, or of SVG's `image`. Only a picture that comes with the page is read: none is ever fetched. */
export function pictureOf(attributes: Map<string, string>, reading: Reading): Picture {
  const description = attributes.get('alt')?.trim() ?? '';
  const address = (attributes.get('src') ?? attributes.get('xlink:href') ?? attributes.get('href'))?.trim();
  const picture = address && (/^data:/i.test(address) ? fileWithin(address) : reading.linked?.(address));
  return picture ? reading.show({ description, picture }) : { kind: 'picture', description };
}

/** RFC 2397. */
function fileWithin(address: string): InnerFile {
  const comma = address.indexOf(',');
  const header = address.slice('data:'.length, comma);
  return {
    mediaType: header,
    open: () => {
      const data = unescaped(address.slice(comma + 1), '%');
      return /;base64$/i.test(header) ? Buffer.from(data.toString('latin1'), 'base64') : data;
    },
  };
}
