import { SideBySide, type IdleCores } from './side-by-side.js';

export interface PictureCounts {
  /** The pictures and pages that call for a look. A source without any needs no second pass. */
  noted: number;
  /** Those that are large enough for words, and were neither read nor named as a gap. */
  notRead: number;
}

/** What the readers of one source, and of all its parts, share about its pictures. */
export class SourcePictures implements PictureCounts {
  noted = 0;
  notRead = 0;
  readonly sideBySide: SideBySide;

  constructor(
    /** This is the first pass: readers note their pictures, and decode none. */
    readonly arePutOff = false,
    cores?: IdleCores,
  ) {
    this.sideBySide = new SideBySide(cores);
  }

  /** Without `earlier`, the counts as they stand. */
  since(earlier: PictureCounts = { noted: 0, notRead: 0 }): PictureCounts {
    return { noted: this.noted - earlier.noted, notRead: this.notRead - earlier.notRead };
  }

  add({ noted, notRead }: PictureCounts): void {
    this.noted += noted;
    this.notRead += notRead;
  }
}
