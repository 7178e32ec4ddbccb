/** The files that a search is about. */
export interface ScopeQuery {
  /** A mirror path. By default the whole mirror. */
  folder?: string;
  /** On the paths of the sources, as in `.gitignore`: `*.pdf`, `!drafts`. */
  globs?: string[];
  /** Match as ripgrep does, without the forgiving rules of docs/search.md. Letter case then counts in globs. */
  exact?: boolean;
  /** For a mirror that may be behind its folder: the sources that have been deleted give no hits. */
  isDeleted?: (path: string) => boolean;
}

/** What to look for, and where. The options mean what they do in grep. */
export interface SearchQuery extends ScopeQuery {
  /** Regular expressions in ripgrep's syntax. A line is a hit when any of them matches. */
  patterns: string[];
  /** The patterns are plain text. */
  fixedStrings?: boolean;
  ignoreCase?: boolean;
  wholeWords?: boolean;
  /** The hits are the lines that no match touches. */
  invert?: boolean;
  /** Hits in each document. */
  maxCount?: number;
  /** Lines of context. */
  before?: number;
  after?: number;
  /** Do not trim long paragraphs. */
  fullLines?: boolean;
}

/** A part of a text, in UTF-16 units as JavaScript counts them. `end` is the first unit after it. */
export interface Span {
  start: number;
  end: number;
}

/** Where in its source a line is. */
export interface Place {
  /** An attachment or a member of an archive, such as `old.zip/invoice.pdf`. Null in the source itself. */
  part: string | null;
  /** Within the part; in slides, the slide. Null in formats that have no pages. */
  page: number | null;
  sheet: string | null;
  /** The sheet's own number of the row. Null outside its rows, and in a text from before rows were noted. */
  row: number | null;
  /** From 1, after the line that names the part. */
  lineInPart: number;
  isFromOcr: boolean;
}

export interface Line extends Pick<Place, 'page'> {
  /** In the text file, from 1. */
  line: number;
  text: string;
}

/** A line on which a match starts. Where a match runs on, `text` holds the next line too, after a space. */
export interface Hit extends Line, Place {
  /** The source's. */
  path: string;
  matches: Span[];
  /** Present when context was asked for. */
  before?: Line[];
  after?: Line[];
}

/** Documents in place of hits, as with grep's -l, -L and -c. */
export const listings = ['with', 'without', 'count'] as const;
export type Listing = (typeof listings)[number];

export interface ListedFile {
  path: string;
  count?: number;
}

/** The documents in the scope that the mirror knows of. */
export interface DocumentCounts {
  /** Those that have a text. */
  searched: number;
  /** Those that could not be converted. */
  failed: number;
  /** Those with pages that are only pictures. */
  needsOcr: number;
  /** Those of which a part could not be read. */
  partial: number;
}
