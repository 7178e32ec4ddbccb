// What every answer says of the files that it did not search.
import { errorCodes } from '../../document/errors.js';

export const gapReasons = [
  ...errorCodes,
  'needs_ocr',
  'partial',
  'unmapped_characters',
  'doubtful_text',
  'unread_format',
  'not_converted',
] as const;

/** A file, a part of one or a folder, of which words may be missing from a search. */
export interface Gap {
  path: string;
  part: string | null;
  reason: (typeof gapReasons)[number];
  /** The cause and the remedy. */
  message: string;
}

/** A gap that someone has checked. It holds until its file changes. */
export interface AcceptedGap extends Gap {
  note: string;
  /** When it was accepted. */
  at: string;
}

/** Whether "not found" can be trusted. */
export interface Coverage {
  complete: boolean;
  /** When the folder was listed. */
  checkedAt: string;
  gapCount: number;
  /** By path. A search gives the first 100. */
  gaps: Gap[];
  /** They are not in `gaps`, and do not count against `complete`. */
  accepted: AcceptedGap[];
  /** Pictures with room for words that were not read, because they seemed to show none or OCR is off. */
  picturesNotRead: number;
}
