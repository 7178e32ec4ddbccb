// Decides how an embedded object appears in a word processor's text: in the line, after its paragraph, or as a part.
import type { Picture } from '../../../document/model.js';
import type { Storage } from '../../containers/compound-file.js';
import type { InnerFile, Reading } from '../../extractor.js';
import { contentOfObject, openObject, type ObjectContent } from './ole-objects.js';

export interface EmbeddedObject {
  name: string;
  open(): Storage | Buffer;
  preview: InnerFile | undefined;
  /** Where the holder says so. Otherwise the object does. */
  isIcon?: boolean;
  /** Known after `open`. */
  isDamaged?: boolean;
}

/** In the ODT structure of `ObjInfo` ([MS-DOC] §2.9.165). */
const fIcon = 0x40;

/** Gives what to put in the paragraph: text, the place for what the loop will read, or nothing. */
export function placeObject(object: EmbeddedObject, reading: Reading): string | Picture {
  const { content, isIcon } = lookInto(object);
  const { name, preview: picture, isDamaged } = object;
  if (content.kind === 'text') return isIcon ? '' : content.text;
  if (content.kind === 'packaged') {
    reading.attach([
      { name: content.name, open: () => content.bytes, isDamaged: content.isDamaged || isDamaged },
    ]);
    return '';
  }
  if (content.kind === 'none') return reading.show({ picture });

  const open = (): Storage | Buffer => (content.kind === 'file' ? content.bytes : object.open());
  if (!isIcon) return reading.show({ object: { name, open, isDamaged }, picture });
  reading.attach([{ name, open, isDamaged }]);
  // The caption of an icon is often all that tells the file's name.
  return reading.show({ picture });
}

function lookInto(object: EmbeddedObject): { content: ObjectContent; isIcon: boolean } {
  try {
    const stored = object.open();
    const opened = Buffer.isBuffer(stored) ? openObject(stored) : stored;
    const flags = Buffer.isBuffer(opened) ? 0 : (opened.stream('\x03ObjInfo')?.[0] ?? 0);
    return { content: contentOfObject(opened), isIcon: object.isIcon ?? (flags & fIcon) !== 0 };
  } catch {
    // The loop will meet the same fault, and name the object with it.
    return { content: { kind: 'unwrapped' }, isIcon: object.isIcon ?? false };
  }
}
