// What the page reads of the API's answers. It is compiled apart from the server, and imports nothing of it.

export interface Span {
  start: number;
  end: number;
}

export interface Hit {
  path: string;
  part: string | null;
  sheet: string | null;
  page: number | null;
  row: number | null;
  line: number;
  lineInPart: number;
  isFromOcr: boolean;
  text: string;
  matches: Span[];
  /** These only in a report on names. */
  match?: 'exact' | 'variant' | 'possible';
  where?: 'text' | 'path' | 'property';
  why?: string | null;
}

export interface Gap {
  path: string;
  part: string | null;
  reason: string;
  message: string;
}

export interface Coverage {
  complete: boolean;
  gapCount: number;
  gaps: Gap[];
  accepted: (Gap & { note: string; at: string })[];
  picturesNotRead: number;
}

export interface SearchAnswer extends Coverage {
  hits: Hit[];
  files?: { path: string; count?: number }[];
  nextOffset: number | null;
  documents: { searched: number };
}

export interface Person {
  name: string;
  also: string[];
}

export interface NameEntry {
  name: string;
  spellings: string[];
  count: number;
  documents: number;
  counts: { possible: number };
  paths: string[];
  hits: Hit[];
}

export interface NamesAnswer extends Coverage {
  names: NameEntry[];
  notes: string[];
}

export type Role = 'column' | 'each' | 'given' | 'middle' | 'surname' | 'also';

export interface ListTable {
  sheet: string | null;
  rows: string[][];
  rowCount: number;
  headerRows: number;
  roles: (Role | null)[];
}

export interface ListPreview {
  tables: ListTable[];
  question: string | null;
  people: Person[];
  understood: string;
  setAside: string[];
}

export interface OcrLine {
  text: string;
  /** Left, top, right and bottom, as shares of the page. */
  box: [number, number, number, number];
}

export interface Job {
  id: string;
  kind: 'folder' | 'upload' | 'watch';
  folder: string;
  state: 'queued' | 'running' | 'done' | 'failed' | 'cancelled';
  counts: Record<'total' | 'converted' | 'unchanged' | 'failed' | 'removed' | 'ignored', number>;
  secondPass?: { total: number; done: number };
  warnings: Record<string, number | undefined>;
  createdAt: string;
  error?: string;
  /** Only of an upload. */
  files?: string[];
  fileCount?: number;
}
