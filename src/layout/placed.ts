// What a reader tells the layout about a page, besides its glyphs.

export interface PageSetting {
  /** In points, as the page is shown. */
  width: number;
  height: number;
  /** The file states no size, so text may lie outside the one that is assumed. */
  isSizeGuessed?: boolean;
  /** Level and upright lines, as boxes without thickness, and rectangles that are filled, but not in white. */
  shapes?: Box[];
  /** Links to addresses outside the file; one for each line of a link that wraps. Plain text needs none. */
  links?: Link[];
  /** In drawing order. Only a tagged file has headings and cells. */
  tags?: TaggedSpan[];
  fields: FormField[];
}

/** In the coordinates of the glyphs. */
export interface Box {
  left: number;
  top: number;
  right: number;
  bottom: number;
}

/** A widget that is shown and has a value. Push buttons have none. */
export interface FormField extends Box {
  /** The text or the choice as it is shown; for a check box or radio button, whether it is on. */
  value: string | boolean;
}

export interface Link extends Box {
  target: string;
}

/** Glyphs that the file marks as part of a heading or a table's cell. */
export interface TaggedSpan {
  /** Indexes of glyphs; `end` is the one after the last. */
  start: number;
  end: number;
  /** The spans of one heading share its `id`. */
  heading?: { id: number; level: number };
  /** In the outermost table. Rows and columns count from 0, and allow for the cells that span several. */
  cell?: { table: number; row: number; column: number };
}

export interface OutlineEntry {
  title: string;
  /** 1 is the top. */
  level: number;
  /** 1 is the first. Absent, like `top`, where the entry does not say. */
  page?: number;
  top?: number;
}
