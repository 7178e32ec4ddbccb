// Embedded objects (§17.3.3.19) and ActiveX controls (§17.3.3.3), which are loaded only for documents that have some.
import { inflateSync } from 'node:zlib';
import { corrupt } from '../../../document/errors.js';
import type { Picture } from '../../../document/model.js';
import { CompoundFile, isCompoundFile } from '../../containers/compound-file.js';
import type { InnerFile } from '../../extractor.js';
import { placeObject } from '../../office/objects/embedded-objects.js';
import { controlText, storedControlText } from '../../office/fields/form-controls.js';
import type { WordDocument } from '../document.js';
import type { Story } from './story.js';

const classIdBytes = 16;

/** Reads the `o:OLEObject` or `w:objectEmbed` that the story stands on. */
export function readObject(story: Story, preview: InnerFile | undefined): string | Picture {
  const { xml, document } = story;
  const { reading } = document;
  const isIcon = /^icon$/i.test(xml.attribute('DrawAspect') ?? xml.attribute('w:drawAspect') ?? '');
  const partName = story.relatedPart();
  if (partName)
    return placeObject(Object.assign(document.parts.fileOf(partName), { preview, isIcon }), reading);
  const name = xml.attribute('ObjectID');
  // A link has its content elsewhere.
  if (!name || xml.attribute('Type') === 'Link' || !document.binaryData.has('oledata.mso'))
    return reading.show({ picture: preview });
  return placeObject({ name, open: () => objectOfWord2003(document, name), preview, isIcon }, reading);
}

/** Word 2003 XML has one compound file for all objects, in which each is a stream: its length, then itself deflated. */
function objectOfWord2003(document: WordDocument, name: string): Buffer {
  const stream = new CompoundFile(document.binaryData.get('oledata.mso')!).root.stream(name);
  if (!stream) throw corrupt('an embedded object is missing');
  return inflateSync(stream.subarray(4), {
    maxOutputLength: document.reading.budget.maxUnpackedBytes(stream.length),
  });
}

/** Reads the `w:control` that the story stands on. Where its value cannot be had, its preview shows it. */
export function readControl(story: Story, preview: InnerFile | undefined): string | Picture {
  const { parts, reading } = story.document;
  const controlPart = story.relatedPart();
  const bytes = controlPart && parts.readBytes(parts.partsByType(controlPart, 'activeXControlBinary')[0]);
  return (bytes ? valueOfControl(bytes) : undefined) ?? reading.show({ picture: preview });
}

/** A control is saved as a storage, or as its class and the same data. */
function valueOfControl(bytes: Buffer): string | undefined {
  try {
    return isCompoundFile(bytes)
      ? storedControlText(new CompoundFile(bytes).root)
      : controlText(bytes, bytes.subarray(classIdBytes));
  } catch {
    return undefined;
  }
}
