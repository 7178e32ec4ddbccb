// The kinds of file that no extractor reads, and the signs by which each is known. The first that matches counts.
import { volume } from '../archives/volumes.js';

export interface ForeignKind {
  /** With its article. */
  noun: string;
  mediaType: string;
  /** Where saving it as PDF is not the way. */
  advice?: string;
  /** A search misses nothing in such a file. */
  holdsNoText?: true;
  /** In the first bytes, read as Latin-1. */
  start?: RegExp;
  /** Among the names at the root of a compound file, which are in lower case. */
  stream?: RegExp;
  /** In the `mimetype` entry of a ZIP file. */
  mimetype?: RegExp;
  /** Among the names in a ZIP file. */
  entry?: RegExp;
  /** In the file's name. It counts only where the bytes show nothing. */
  name?: RegExp;
}

type Signs = Omit<ForeignKind, 'noun' | 'mediaType' | 'holdsNoText'>;

function wordy(noun: string, mediaType: string, signs: Signs): ForeignKind {
  return { noun, mediaType, ...signs };
}

function wordless(noun: string, mediaType: string, signs: Signs): ForeignKind {
  return { noun, mediaType, holdsNoText: true, ...signs };
}

const openDocument = 'application/vnd.oasis.opendocument';
const unknownType = 'application/octet-stream';

const advice = {
  archive: 'Unpack it into the folder.',
  tables: 'Export its tables as CSV into the folder.',
  picture: 'Save it as PNG or JPEG if it shows words.',
  mailbox: 'Export its messages as EML files into the folder.',
};

/** It is JSON, so it would pass for a text. */
export const googlePointer = wordy('only a link to a document in Google Drive', 'application/json', {
  name: /\.g(?:doc|sheet|slides|draw|form|table|map|site|jam|script|note)$/i,
  advice: 'Download the document from Google Drive as an Office file or PDF, and put that into the folder.',
});

export const archiveVolume = wordy(volume.noun, unknownType, { name: volume.name, advice: volume.advice });

/** Most of them are TIFF files to look at, so the name counts for more than the bytes. */
export const rawPhotograph = wordless("a camera's raw photograph", 'image/x-raw', {
  start: /^(?:II\*\0....CR|FUJIFILMCCD|IIRO|IIU\0|....ftypcrx )/s,
  name: /\.(?:cr[23w]|nef|nrw|arw|dng|orf|rw2|raf|pef|srw)$/i,
});

export const foreignKinds: ForeignKind[] = [
  googlePointer,
  wordy('only a placeholder for a document in iCloud', 'application/x-bplist', {
    name: /\.icloud$/i,
    advice: 'Choose "Download Now" for it in the Finder, and convert the folder again.',
  }),
  archiveVolume,

  wordy('a Word 2 document', 'application/msword2', { start: /^\xdb\xa5/ }),
  wordy('a Word 1 document', 'application/msword', { start: /^[\x9b\x9c]\xa5/ }),
  wordy('a document of Word for DOS or Windows Write', 'application/x-mswrite', {
    start: /^[\x31\x32]\xbe\0\0\0\xab/,
  }),
  wordy('a document of Word 5 or older for the Macintosh', 'application/msword5', {
    start: /^\xfe[\x32\x34\x37]\0/,
  }),
  wordy('a WordPerfect document', 'application/vnd.wordperfect', {
    start: /^(?:\xffWPC|\xcb\x0a\x01..\xcb|\xfe\xff\x61\x61)/s,
    stream: /^perfectoffice_main$/,
  }),
  wordy('a Lotus Word Pro document', 'application/vnd.lotus-wordpro', { start: /^WordPro/ }),
  wordy('a Lotus 1-2-3 spreadsheet', 'application/vnd.lotus-1-2-3', {
    advice: advice.tables,
    start: /^\0\0(?:\x02\0[\x04\x06]\x04|\x1a\0[\0-\x05]\x10)/,
  }),
  wordy('a Hangul document', 'application/x-hwp', {
    start: /^HWP Document File/,
    stream: /hwpsummaryinformation$/,
    mimetype: /hwp/,
  }),
  wordy('an AppleWorks document', 'application/x-appleworks', { start: /^....BOBO/s }),
  wordy('a PowerPoint 4 presentation', 'application/vnd.ms-powerpoint', { stream: /^pp40$/ }),
  wordy('an Outlook archive', 'application/vnd.ms-outlook-pst', {
    start: /^!BDN/,
    name: /\.[op]st$/i,
    advice: advice.mailbox,
  }),
  wordy('an Outlook Express mailbox', 'application/x-dbx', {
    advice: advice.mailbox,
    start: /^\xcf\xad\x12\xfe/,
  }),
  wordy('a OneNote notebook', 'application/onenote', { start: /^\xe4\x52\x5c\x7b\x8c\xd8/ }),
  wordy('a Visio drawing', 'application/vnd.visio', { stream: /^visiodocument$/ }),
  wordy('a Visio drawing', 'application/vnd.ms-visio.drawing', { entry: /^visio\//i }),
  wordy('a Publisher document', 'application/x-mspublisher', { stream: /^quill$/ }),
  wordy('a Microsoft Works document', 'application/vnd.ms-works', {
    start: /^[\x01\x20]\xfe/,
    stream: /^(?:matost|mn0|contents|wkssworkbook)$/,
  }),
  wordy('a StarWriter document', 'application/vnd.stardivision.writer', { stream: /^starwriterdocument$/ }),
  wordy('a StarCalc spreadsheet', 'application/vnd.stardivision.calc', {
    advice: advice.tables,
    stream: /^starcalcdocument/,
  }),
  wordy('a StarOffice drawing', 'application/vnd.stardivision.draw', { stream: /^stardrawdocument/ }),
  wordy('an OpenDocument formula', `${openDocument}.formula`, {
    mimetype: /opendocument\.formula|sun\.xml\.math/,
  }),
  wordy('an OpenDocument chart', `${openDocument}.chart`, { mimetype: /opendocument\.chart/ }),
  wordy('an OpenDocument database', `${openDocument}.base`, { mimetype: /opendocument\.(?:base|database)/ }),
  wordy('an XPS document', 'application/vnd.ms-xpsdocument', { entry: /\.fdseq$/i }),
  wordy('an Apple Keynote presentation', 'application/vnd.apple.keynote', {
    entry: /^Index\/(?:Master|Template)?Slide.*\.iwa$|^index\.apxl$/,
  }),
  wordy('an Apple Pages or Numbers document', 'application/vnd.apple.iwork', {
    entry: /^Index\/.*\.iwa$|^buildVersionHistory\.plist$/,
  }),
  wordy('a Kindle book', 'application/x-mobipocket-ebook', { start: /^.{60}BOOKMOBI/s }),
  wordy('a DjVu document', 'image/vnd.djvu', { start: /^AT&TFORM/ }),
  wordy('a PostScript file', 'application/postscript', { start: /^(?:%!PS|\xc5\xd0\xd3\xc6)/ }),
  wordy('a file of PDF form data', 'application/vnd.fdf', { start: /^%FDF-/ }),
  wordy('a Windows help file', 'application/vnd.ms-htmlhelp', { start: /^ITSF/ }),
  wordy('an AutoCAD drawing', 'image/vnd.dwg', { start: /^AC10\d\d\0/ }),
  wordy('an SQLite database', 'application/x-sqlite3', { advice: advice.tables, start: /^SQLite format/ }),
  wordy('an Access database', 'application/x-msaccess', {
    advice: advice.tables,
    start: /^\0\x01\0\0Standard (?:Jet|ACE) DB/,
  }),

  wordy('a cabinet archive', 'application/vnd.ms-cab-compressed', {
    advice: advice.archive,
    start: /^MSCF\0/,
  }),
  wordy('a disk image', unknownType, { advice: advice.archive, name: /\.(?:iso|dmg|img|vhdx?|vmdk)$/i }),

  rawPhotograph,
  // Phones save photographed pages like this too.
  wordy('a HEIF picture', 'image/heic', { start: /^....ftyp(?:hei[cx]|mif1)/s }),
  wordy('an AVIF picture', 'image/avif', { advice: advice.picture, start: /^....ftypavif/s }),
  wordy('a JPEG 2000 picture', 'image/jp2', { advice: advice.picture, start: /^\0\0\0\x0cjP {2}/ }),
  wordy('a StarView picture', 'image/x-svm', { advice: advice.picture, start: /^VCLMTF/ }),
  wordy('a Photoshop picture', 'image/vnd.adobe.photoshop', { advice: advice.picture, start: /^8BPS\0/ }),
  wordless('an icon', 'image/vnd.microsoft.icon', { name: /\.(?:ico|cur|ani|icns)$/i }),

  wordless('a sound recording', 'audio/vnd.wave', { start: /^RIFF....WAVE/s, name: /\.wav$/i }),
  wordless('a sound recording', 'audio/mpeg', { start: /^ID3[\x02-\x04]/, name: /\.mp[23]$/i }),
  wordless('a sound recording', 'audio/x-flac', { start: /^fLaC/, name: /\.flac$/i }),
  wordless('a sound recording', 'audio/ogg', { start: /^OggS/, name: /\.(?:og[ag]|opus)$/i }),
  wordless('a sound recording', 'audio/mp4', { start: /^....ftypM4[AB]/s, name: /\.(?:m4[ab]|aac)$/i }),
  wordless('a sound recording', 'audio/x-aiff', { start: /^FORM....AIF/s, name: /\.aiff?$/i }),
  wordless('a sound recording', 'audio/amr', { start: /^#!AMR/ }),
  wordless('a sound recording', 'audio/midi', { start: /^MThd\0/ }),
  wordless('a video recording', 'video/quicktime', { start: /^....(?:ftypqt|moov)/s, name: /\.mov$/i }),
  wordless('a video recording', 'video/mp4', { start: /^....ftyp/s, name: /\.(?:mp4|m4v|3gp)$/i }),
  wordless('a video recording', 'video/x-msvideo', { start: /^RIFF....AVI /s, name: /\.avi$/i }),
  wordless('a video recording', 'video/x-matroska', { start: /^\x1a\x45\xdf\xa3/, name: /\.(?:mkv|webm)$/i }),
  wordless('a video recording', 'video/x-ms-asf', { start: /^\x30\x26\xb2\x75/, name: /\.wm[av]$/i }),
  wordless('a video recording', 'video/x-flv', { start: /^FLV\x01/, name: /\.flv$/i }),
  wordless('a video recording', 'video/mpeg', {
    start: /^\0\0\x01[\xb3\xba]/,
    name: /\.(?:mpe?g|vob|m2?ts|ts)$/i,
  }),

  wordless('a program', 'application/x-msdownload', { start: /^MZ/, name: /\.(?:exe|dll|sys|ocx)$/i }),
  wordless('a program', 'application/x-executable', { start: /^(?:\x7fELF|[\xce\xcf]\xfa\xed\xfe)/ }),
  wordless('a program', 'application/java-vm', { start: /^\xca\xfe\xba\xbe/ }),
  wordless('a program', 'application/java-archive', { entry: /^META-INF\/MANIFEST\.MF$/ }),
  wordless('a program', 'application/wasm', { start: /^\0asm/ }),
  wordless('a program', 'application/x-ms-installer', { name: /\.ms[ip]$/i }),
  wordless('a program', unknownType, { name: /\.(?:pyc|so|dylib|o|a|lib|obj|node)$/i }),
  wordless('a font', 'font/ttf', { start: /^(?:\0\x01\0\0\0[\x01-\x40]|ttcf)/, name: /\.tt[cf]$/i }),
  wordless('a font', 'font/otf', { start: /^OTTO\0/, name: /\.otf$/i }),
  wordless('a font', 'font/woff', { start: /^wOFF/, name: /\.woff$/i }),
  wordless('a font', 'font/woff2', { start: /^wOF2/, name: /\.woff2$/i }),
  wordless('a font', unknownType, { name: /\.(?:eot|fon|pf[bm]|odttf)$/i }),

  wordless('an empty ZIP archive', 'application/zip', { start: /^PK\x05\x06/ }),
  wordless("macOS's record of another file's attributes", 'multipart/appledouble', {
    start: /^\0\x05\x16\x07/,
  }),
  wordless('a Windows shortcut', 'application/x-ms-shortcut', { start: /^L\0\0\0\x01\x14\x02\0/ }),
];

export const otherCompoundFile = wordy('an OLE file of another program', 'application/x-tika-msoffice', {});
export const selfExtracting = wordy('a self-extracting archive', 'application/x-msdownload', {
  advice: 'Open it with an archive program such as 7-Zip, and unpack it into the folder.',
});
export const otherZip = wordy('a ZIP archive', 'application/zip', {});
export const wordLockFile = wordless("Word's lock file for an open document", 'application/x-ms-owner', {});
export const unknownKind = wordy('of an unknown kind', unknownType, {
  advice: 'If it may hold words, open it in its program and put a PDF of it into the folder.',
});
