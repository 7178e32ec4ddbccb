// The one table of formats. Flags, schemas, the choice of sources and the record all derive from it.
import type { Engine } from './options.js';

/** What `--formats` chooses from. */
export const formatGroups = [
  'documents',
  'sheets',
  'slides',
  'mail',
  'archives',
  'text',
  'pictures',
] as const;
export type FormatGroup = (typeof formatGroups)[number];

export interface FormatFacts {
  /** In lower case, with the dot. A file with another extension gets the warning `wrong_extension`. */
  extensions: readonly string[];
  mediaType: string;
  /** Without one, the format is read as a part, as a single document, or under another format's name. */
  group?: FormatGroup;
  /** Its text has a form feed before each later page or slide. */
  hasPages?: true;
  /** Those that `--engine` can choose between. */
  engines?: readonly Engine[];
  /** Raise when the reader's output changes, so that mirrors convert again. */
  version: number;
}

const openDocument = 'application/vnd.oasis.opendocument';
const officeOpenXml = 'application/vnd.openxmlformats-officedocument';

const table = {
  pdf: {
    extensions: ['.pdf'],
    mediaType: 'application/pdf',
    group: 'documents',
    hasPages: true,
    engines: ['native', 'pdfjs'],
    version: 3,
  },
  odt: {
    extensions: ['.odt', '.ott', '.odm', '.fodt', '.sxw', '.stw'],
    mediaType: `${openDocument}.text`,
    group: 'documents',
    version: 3,
  },
  docx: {
    extensions: ['.docx', '.docm', '.dotx', '.dotm'],
    mediaType: `${officeOpenXml}.wordprocessingml.document`,
    group: 'documents',
    engines: ['native', 'mammoth'],
    version: 3,
  },
  doc: { extensions: ['.doc', '.dot'], mediaType: 'application/msword', group: 'documents', version: 3 },
  rtf: { extensions: ['.rtf'], mediaType: 'application/rtf', group: 'documents', version: 3 },
  wordxml: { extensions: ['.xml'], mediaType: 'application/vnd.ms-wordml', group: 'documents', version: 3 },

  xlsx: {
    extensions: ['.xlsx', '.xlsm', '.xltx', '.xltm', '.xlam'],
    mediaType: `${officeOpenXml}.spreadsheetml.sheet`,
    group: 'sheets',
    version: 2,
  },
  xlsb: {
    extensions: ['.xlsb'],
    mediaType: 'application/vnd.ms-excel.sheet.binary.macroenabled.12',
    group: 'sheets',
    version: 1,
  },
  xls: {
    extensions: ['.xls', '.xlt', '.xla'],
    mediaType: 'application/vnd.ms-excel',
    group: 'sheets',
    version: 2,
  },
  ods: {
    extensions: ['.ods', '.ots', '.fods', '.sxc', '.stc'],
    mediaType: `${openDocument}.spreadsheet`,
    group: 'sheets',
    version: 2,
  },
  excelxml: {
    extensions: ['.xml'],
    mediaType: 'application/vnd.ms-spreadsheetml',
    group: 'sheets',
    version: 2,
  },

  pptx: {
    extensions: ['.pptx', '.pptm', '.potx', '.potm', '.ppsx', '.ppsm', '.sldx'],
    mediaType: `${officeOpenXml}.presentationml.presentation`,
    group: 'slides',
    hasPages: true,
    version: 2,
  },
  ppt: {
    extensions: ['.ppt', '.pot', '.pps'],
    mediaType: 'application/vnd.ms-powerpoint',
    group: 'slides',
    hasPages: true,
    version: 2,
  },
  odp: {
    extensions: ['.odp', '.otp', '.fodp', '.sxi', '.sti'],
    mediaType: `${openDocument}.presentation`,
    group: 'slides',
    hasPages: true,
    version: 2,
  },
  odg: {
    extensions: ['.odg', '.otg', '.fodg', '.sxd', '.std'],
    mediaType: `${openDocument}.graphics`,
    group: 'slides',
    hasPages: true,
    version: 2,
  },

  eml: { extensions: ['.eml', '.emlx'], mediaType: 'message/rfc822', group: 'mail', version: 2 },
  msg: { extensions: ['.msg', '.oft'], mediaType: 'application/vnd.ms-outlook', group: 'mail', version: 2 },
  mbox: { extensions: ['.mbox', '.mbx'], mediaType: 'application/mbox', group: 'mail', version: 2 },
  tnef: { extensions: ['.dat', '.tnef'], mediaType: 'application/vnd.ms-tnef', group: 'mail', version: 2 },
  pst: {
    extensions: ['.pst', '.ost'],
    mediaType: 'application/vnd.ms-outlook-pst',
    group: 'mail',
    version: 1,
  },
  p7m: { extensions: ['.p7m', '.p7s'], mediaType: 'application/pkcs7-mime', group: 'mail', version: 1 },

  zip: { extensions: ['.zip'], mediaType: 'application/zip', group: 'archives', version: 2 },
  tar: { extensions: ['.tar'], mediaType: 'application/x-tar', group: 'archives', version: 2 },
  gzip: { extensions: ['.gz', '.tgz'], mediaType: 'application/gzip', group: 'archives', version: 2 },
  '7z': { extensions: ['.7z'], mediaType: 'application/x-7z-compressed', group: 'archives', version: 1 },
  rar: { extensions: ['.rar'], mediaType: 'application/x-rar-compressed', group: 'archives', version: 1 },
  bzip2: {
    extensions: ['.bz2', '.tbz2', '.tbz'],
    mediaType: 'application/x-bzip2',
    group: 'archives',
    version: 1,
  },
  xz: { extensions: ['.xz', '.txz'], mediaType: 'application/x-xz', group: 'archives', version: 1 },
  zstd: { extensions: ['.zst', '.tzst'], mediaType: 'application/zstd', group: 'archives', version: 1 },

  text: { extensions: ['.txt', '.md', '.markdown'], mediaType: 'text/plain', group: 'text', version: 3 },
  csv: { extensions: ['.csv', '.tsv'], mediaType: 'text/csv', group: 'text', version: 2 },
  html: { extensions: ['.html', '.htm', '.xhtml'], mediaType: 'text/html', group: 'text', version: 3 },
  mht: { extensions: ['.mht', '.mhtml'], mediaType: 'multipart/related', group: 'text', version: 3 },
  epub: { extensions: ['.epub'], mediaType: 'application/epub+zip', group: 'text', version: 2 },
  xml: { extensions: ['.xml'], mediaType: 'application/xml', group: 'text', version: 2 },

  tiff: {
    extensions: ['.tif', '.tiff'],
    mediaType: 'image/tiff',
    group: 'pictures',
    hasPages: true,
    version: 2,
  },
  png: { extensions: ['.png'], mediaType: 'image/png', group: 'pictures', version: 2 },
  jpeg: {
    extensions: ['.jpg', '.jpeg', '.jpe', '.jfif'],
    mediaType: 'image/jpeg',
    group: 'pictures',
    version: 2,
  },
  bmp: { extensions: ['.bmp'], mediaType: 'image/bmp', group: 'pictures', version: 2 },
  gif: { extensions: ['.gif'], mediaType: 'image/gif', group: 'pictures', version: 2 },
  webp: { extensions: ['.webp'], mediaType: 'image/webp', group: 'pictures', version: 2 },
  heic: { extensions: ['.heic', '.heif', '.hif'], mediaType: 'image/heic', group: 'pictures', version: 1 },
  emf: { extensions: ['.emf'], mediaType: 'image/emf', group: 'pictures', version: 1 },
  wmf: { extensions: ['.wmf'], mediaType: 'image/wmf', group: 'pictures', version: 1 },

  /** The wrapping in which a document holds an embedded object or a packaged file. */
  ole: { extensions: ['.bin'], mediaType: 'application/x-tika-msoffice-embedded', version: 2 },
} satisfies Record<string, FormatFacts>;

/** The formats that are told apart, by their bytes. */
export type Format = keyof typeof table;

export const formats: Readonly<Record<Format, FormatFacts>> = table;
export const formatNames = Object.keys(table) as Format[];

/** The stages that several readers share. Raise one when its output changes, as for a format. */
export const stageVersions = { layout: 3, ocr: 2 };

export const outputForms = ['text', 'markdown', 'json', 'odt', 'chunks'] as const;
export type OutputForm = (typeof outputForms)[number];

/** Empty for `README`, `.profile` and `Letter to Dr. Meyer`. */
export function extensionOf(path: string): string {
  const dot = path.lastIndexOf('.');
  if (dot <= path.lastIndexOf('/') + 1) return '';
  const extension = path.slice(dot).toLowerCase();
  return extension.includes(' ') ? '' : extension;
}
