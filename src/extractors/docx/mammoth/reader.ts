// The general library behind the native reader. It gives no headers, footers, equations, charts,
// pictures or objects, and of a list knows only the level and whether it is numbered.
import mammoth from 'mammoth';
import { partial } from '../../../document/errors.js';
import { limits, tooLarge } from '../../../document/limits.js';
import { bullet, documentOf, checkBox } from '../../../document/model.js';
import type { Block, Cell, Inline, TextDocument } from '../../../document/model.js';
import type { Extraction, Reading } from '../../extractor.js';
import { listLevelCount } from '../../office/numbering/numbering.js';
import { ZipArchive } from '../../containers/zip.js';
import { HiddenRuns, inputOf } from './hidden-runs.js';
import { mainContentType, usualMainPart } from '../detect.js';
import { packageMetadata } from '../../office/metadata/package-metadata.js';
import { OpcPackage } from '../../containers/opc-package.js';
import { unmappedSymbols } from '../../office/symbols.js';
import { headingLevelOfStyle } from '../../office/paragraphs/headings.js';
import { Mentions } from '../../office/metadata/mentions.js';

/** A node of the tree that mammoth passes to `transformDocument`, for which it ships no types. */
export interface Node {
  type: string;
  children?: Node[];
  value?: string;
  styleId?: string | null;
  styleName?: string | null;
  verticalAlignment?: string;
  numbering?: { level: string; isOrdered: boolean } | null;
  checked?: boolean;
  href?: string;
  anchor?: string;
  altText?: string;
  colSpan?: number;
  rowSpan?: number;
}

interface Tree extends Node {
  notes: { resolve(reference: Node): { body: Node[] } | null };
  comments: { body: Node[]; authorName: string | null }[];
}

const unreadPartTypes = ['header', 'footer', 'chart', 'diagramData', 'oleObject', 'package'];

export async function extractWithMammoth(bytes: Buffer, reading: Reading): Promise<Extraction> {
  const archive = new ZipArchive(bytes);
  const parts = new OpcPackage(archive);
  const mainPart = parts.mainPart(usualMainPart, mainContentType) ?? '';
  const hiddenRuns = reading.hidden ? undefined : new HiddenRuns(parts, mainPart);

  let document = documentOf({});
  const transformDocument = (tree: Tree): Tree => {
    document = new TreeReader(tree, parts, hiddenRuns).read();
    // Leaves mammoth nothing to turn into HTML.
    return { ...tree, children: [] };
  };
  const options = { transformDocument, includeEmbeddedStyleMap: false };
  const { messages } = await mammoth.convertToHtml(inputOf(archive, parts), options);
  const leavesTextOut =
    messages.some(({ message }) => /oMath|altChunk|ruby/.test(message)) ||
    unreadPartTypes.some((type) => parts.partsByType(mainPart, type).length > 0);
  if (leavesTextOut) parts.warn(partial('mammoth reads no headers, footers, equations, charts or objects'));
  if (messages.some(({ message }) => message.includes('w:sym'))) parts.warn(unmappedSymbols);
  const { warnings } = parts;
  return { document: { ...document, metadata: packageMetadata(parts) }, warnings, engine: 'mammoth' };
}

class TreeReader {
  private readonly tree: Tree;
  private readonly parts: OpcPackage;
  private readonly hiddenRuns: HiddenRuns | undefined;
  private readonly openNotes = new Set<object>();
  private counts: number[] = [];

  constructor(tree: Tree, parts: OpcPackage, hiddenRuns: HiddenRuns | undefined) {
    this.hiddenRuns = hiddenRuns;
    this.tree = tree;
    this.parts = parts;
  }

  read(): TextDocument {
    const body = this.blocksOf(this.tree.children);
    const mentions = new Mentions();
    for (const { authorName } of this.tree.comments) mentions.add('comment author', authorName ?? undefined);
    const comments = this.tree.comments.map((comment) => this.blocksOf(comment.body));
    return documentOf({ body, comments, mentions: mentions.all });
  }

  private blocksOf(nodes: Node[] = []): Block[] {
    return nodes.flatMap((node): Block[] => {
      if (node.type === 'table') return [{ kind: 'table', rows: this.rowsOf(node) }];
      if (node.type === 'paragraph') return this.shownOf(node).map((shown) => this.paragraphOf(shown));
      const content = this.inlinesOf([node]);
      return content.length > 0 ? [{ kind: 'paragraph', content }] : [];
    });
  }

  private shownOf(paragraph: Node): Node[] {
    return this.hiddenRuns?.removeFrom(paragraph) ?? [paragraph];
  }

  private paragraphOf({ children, styleName, numbering }: Node): Block {
    const content = this.inlinesOf(children);
    const headingLevel = headingLevelOfStyle(styleName ?? '');
    if (headingLevel) return { kind: 'heading', level: headingLevel, content };
    if (!numbering) {
      this.counts = [];
      return { kind: 'paragraph', content };
    }
    const index = Math.min(Math.max(Number(numbering.level) || 0, 0), listLevelCount - 1);
    const count = (this.counts[index] ?? 0) + 1;
    this.counts[index] = count;
    this.counts.length = index + 1;
    return { kind: 'listItem', level: index + 1, label: numbering.isOrdered ? `${count}.` : bullet, content };
  }

  /** Mammoth drops the cells that a merge covers, and gives spans as HTML does. */
  private rowsOf(table: Node): Cell[][] {
    const coveredUntilRow: number[] = [];
    const rows = (table.children ?? []).filter((row) => row.type === 'tableRow');
    return rows.map((row, rowIndex) => {
      const cells: Cell[] = [];
      const addCoveredCells = (): void => {
        while ((coveredUntilRow[cells.length] ?? 0) > rowIndex) cells.push({ blocks: [] });
      };
      for (const { type, children, colSpan = 1, rowSpan = 1 } of row.children ?? []) {
        if (type !== 'tableCell') continue;
        addCoveredCells();
        const width = Math.max(colSpan || 1, 1);
        this.parts.countRepeats(width * rowSpan);
        for (let offset = 0; offset < width; offset++)
          coveredUntilRow[cells.length + offset] = rowIndex + rowSpan;
        cells.push({ blocks: this.blocksOf(children) });
      }
      addCoveredCells();
      return cells;
    });
  }

  private inlinesOf(nodes: Node[] = []): Inline[] {
    return nodes.flatMap((node): Inline[] => {
      switch (node.type) {
        case 'text':
          return [{ kind: 'text', text: node.value ?? '' }];
        case 'tab':
          return [{ kind: 'text', text: '\t' }];
        case 'checkbox':
          return [{ kind: 'text', text: checkBox(node.checked ?? false) }];
        case 'break':
          return [{ kind: 'lineBreak' }];
        case 'image':
          return node.altText ? [{ kind: 'picture', description: node.altText }] : [];
        case 'hyperlink':
          return [
            { kind: 'link', target: node.href ?? `#${node.anchor}`, content: this.inlinesOf(node.children) },
          ];
        case 'noteReference':
          return this.noteAt(node);
        case 'paragraph':
          return this.shownOf(node).flatMap(({ children }) => [
            ...this.inlinesOf(children),
            { kind: 'lineBreak' },
          ]);
        default:
          return this.inlinesOf(node.children);
      }
    });
  }

  private noteAt(reference: Node): Inline[] {
    const note = this.tree.notes.resolve(reference);
    if (!note || this.openNotes.has(note)) return [];
    if (this.openNotes.size >= limits.maxNesting) throw tooLarge('maxNesting');
    this.openNotes.add(note);
    const blocks = this.blocksOf(note.body);
    this.openNotes.delete(note);
    return [{ kind: 'note', blocks }];
  }
}
