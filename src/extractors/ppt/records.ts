// The records of a PowerPoint 97-2003 file. Section numbers in this folder are those of [MS-PPT].
import { recordsIn, type ArtRecord } from '../office/drawings/office-art.js';

/** §2.13.24 */
export const recordType = {
  document: 0x03e8,
  documentAtom: 0x03e9,
  slideAtom: 0x03ef,
  environment: 0x03f2,
  slidePersistAtom: 0x03f3,
  externalObjectList: 0x0409,
  drawingGroup: 0x040b,
  drawing: 0x040c,
  roundTripHeaderFooterAtom: 0x0420,
  documentInfoList: 0x07d0,
  fontCollection: 0x07d5,
  externalObjectRefAtom: 0x0bc1,
  placeholderAtom: 0x0bc3,
  outlineTextRefAtom: 0x0f9e,
  textHeaderAtom: 0x0f9f,
  textCharsAtom: 0x0fa0,
  styleTextPropAtom: 0x0fa1,
  textMasterStyleAtom: 0x0fa3,
  textBytesAtom: 0x0fa8,
  styleTextProp9Atom: 0x0fac,
  outlineTextProps9: 0x0fae,
  outlineTextPropsHeader9Atom: 0x0faf,
  fontEntityAtom: 0x0fb7,
  cString: 0x0fba,
  externalOleObjectAtom: 0x0fc3,
  externalOleEmbed: 0x0fcc,
  externalHyperlinkAtom: 0x0fd3,
  externalHyperlink: 0x0fd7,
  slideNumberMetaCharAtom: 0x0fd8,
  headersFooters: 0x0fd9,
  headersFootersAtom: 0x0fda,
  textInteractiveInfoAtom: 0x0fdf,
  slideListWithText: 0x0ff0,
  interactiveInfo: 0x0ff2,
  interactiveInfoAtom: 0x0ff3,
  userEditAtom: 0x0ff5,
  dateTimeMetaCharAtom: 0x0ff7,
  genericDateMetaCharAtom: 0x0ff8,
  headerMetaCharAtom: 0x0ff9,
  footerMetaCharAtom: 0x0ffa,
  rtfDateTimeMetaCharAtom: 0x1015,
  progTags: 0x1388,
  binaryTagDataBlob: 0x138b,
  persistDirectoryAtom: 0x1772,
  comment: 0x2ee0,
};

/** Offsets in a SlideAtom (§2.5.2). */
export const slideAtom = { geom: 0, masterIdRef: 12, notesIdRef: 16, slideFlags: 20 };

export function childrenOf(parent: ArtRecord | undefined): ArtRecord[] {
  return parent ? recordsIn(parent.body) : [];
}

export function find(records: ArtRecord[], type: number, instance?: number): ArtRecord | undefined {
  return records.find((record) => record.type === type && (instance ?? record.instance) === record.instance);
}

/** A field that lies outside its record counts as 0, which the format uses for "none". */
export function numberAt(record: ArtRecord | undefined, offset: number, bytes = 4): number {
  return record && offset + bytes <= record.body.length ? record.body.readUIntLE(offset, bytes) : 0;
}

export function stringOf(record: ArtRecord | undefined): string | undefined {
  return record?.body.toString('utf16le').split('\0', 1)[0];
}

/** Later versions of PowerPoint add their records in tags, which earlier ones pass over (§2.11.33). */
export function taggedRecords(records: ArtRecord[]): ArtRecord[] {
  const tags = childrenOf(find(records, recordType.progTags));
  return tags.flatMap((tag) => childrenOf(find(childrenOf(tag), recordType.binaryTagDataBlob)));
}
