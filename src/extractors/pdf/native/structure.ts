// The headings and table cells of a tagged file (ISO 32000-1, §14.7 and §14.8).
import { limits } from '../../../document/limits.js';
import type { Glyphs, GlyphStyle } from '../../../layout/glyphs.js';
import { flatMap } from '../../../layout/lists.js';
import type { TaggedSpan } from '../source.js';
import type { MarkedSpan } from './content/marked-content.js';
import { Dictionary, type PdfObject, Reference } from './file/objects.js';
import { readTree } from './file/trees.js';
import { once } from './tables.js';

type Role = Pick<TaggedSpan, 'heading' | 'cell'>;

const noRole: Role = {};
const headingType = /^(?:H\d?|Title)$/;
const listTags = ['Lbl', 'LBody'];
/** Word gives these to headings and cells too. */
const plainTags = ['P', 'Span', 'Link', 'Reference', 'Figure'];
const minCellGapEms = 0.3;
const cellTypes = ['TD', 'TH'];
const rowGroups = ['THead', 'TBody', 'TFoot'];
/** Of cells that a cell spans, and of steps in the map of roles. */
const maxSpan = 1000;
const maxAliases = 8;

/** Goes from a page's content up the tree, so that only the elements above that content are read. */
export class Structure {
  private readonly parents = once(() => readTree(this.root.dictionary('ParentTree')));
  private readonly roles = new Map<Dictionary, Role>();
  private readonly types = new Map<string, string>();
  private readonly cells = new Map<Dictionary, Role>();
  /** By object number: the children of the cells, which need not be read to know where they are. */
  private readonly cellParagraphs = new Map<number, Role>();
  private lastId = 0;

  constructor(
    private readonly root: Dictionary,
    private readonly wantsHeadings: boolean,
  ) {}

  /**
   * Gives each span the heading or the cell that it is in. Reading the element of every paragraph would double
   * the time for a book, so it starts from the spans that stand out, and goes on while their neighbours have roles.
   */
  assignRoles(page: Dictionary, spans: MarkedSpan[], glyphs: Glyphs): void {
    const elements = once(() => page.resolve(this.parents().get(page.number('StructParents') ?? -1)));
    const assign = (span: MarkedSpan): boolean => {
      const list = elements();
      const role = Array.isArray(list) ? this.roleOfContent(list[span.id], span.tag) : noRole;
      span.heading = role.heading;
      span.cell = role.cell;
      return role !== noRole;
    };
    const body = this.wantsHeadings ? commonestStyle(spans, glyphs) : undefined;
    for (let index = 0, unread = 0; index < spans.length; index++) {
      const span = spans[index]!;
      const standsOut =
        mayBeCell(span, spans[index - 1], glyphs) || (body && mayBeHeading(span, glyphs, body));
      if (!standsOut || !assign(span)) continue;
      for (let before = index - 1; before >= unread && assign(spans[before]!);) before--;
      do index++;
      while (index < spans.length && assign(spans[index]!));
      unread = index + 1;
    }
  }

  private roleOfContent(item: PdfObject | undefined, tag: string): Role {
    const known = tag === 'P' && item instanceof Reference ? this.cellParagraphs.get(item.number) : undefined;
    if (known) return known;
    const element = this.root.resolve(item);
    return element instanceof Dictionary ? this.roleOf(element, 0) : noRole;
  }

  private roleOf(element: Dictionary, depth: number): Role {
    let role = this.roles.get(element);
    if (role) return role;
    const parent = depth < limits.maxNesting ? element.dictionary('P') : undefined;
    role = parent ? this.roleOf(parent, depth + 1) : noRole;
    const type = this.typeOf(element);
    const cell = this.cells.get(element)?.cell;
    if (cell) role = { heading: role.heading, cell };
    else if (type === 'Table' && !role.cell) this.placeCells(element);
    else if (this.wantsHeadings && !role.heading && headingType.test(type)) {
      role = { heading: { id: ++this.lastId, level: Number(type[1]) || 1 }, cell: role.cell };
    }
    this.roles.set(element, role);
    return role;
  }

  /** The standard type that the file's own name for an element stands for. */
  private typeOf(element: Dictionary): string {
    const name = element.name('S') ?? '';
    let type = this.types.get(name);
    if (type !== undefined) return type;
    type = name;
    const aliases = this.root.dictionary('RoleMap');
    for (let step = 0; step < maxAliases; step++) type = aliases?.name(type) ?? type;
    this.types.set(name, type);
    return type;
  }

  private placeCells(element: Dictionary): void {
    const table = ++this.lastId;
    const parts = flatMap(kidsOf(element), (kid) =>
      rowGroups.includes(this.typeOf(kid)) ? kidsOf(kid) : [kid],
    );
    const rows = parts.filter((kid) => this.typeOf(kid) === 'TR');
    /** By column: the first row that no cell from above reaches. */
    const freeRows: number[] = [];
    for (const [row, rowElement] of rows.entries()) {
      let column = 0;
      for (const cell of kidsOf(rowElement).filter((kid) => cellTypes.includes(this.typeOf(kid)))) {
        while ((freeRows[column] ?? 0) > row) column++;
        this.placeCell(cell, { cell: { table, row, column } });
        const freeRow = row + spanOf(cell, 'RowSpan');
        for (let count = spanOf(cell, 'ColSpan'); count > 0; count--) freeRows[column++] = freeRow;
      }
    }
  }

  private placeCell(cell: Dictionary, role: Role): void {
    this.cells.set(cell, role);
    const kids = cell.entries.get('K');
    for (const kid of Array.isArray(kids) ? kids : [kids]) {
      if (kid instanceof Reference) this.cellParagraphs.set(kid.number, role);
    }
  }
}

function styleOf({ start }: MarkedSpan, { styles, styleIndexes }: Glyphs): GlyphStyle {
  return styles[styleIndexes[start]!]!;
}

/** By the majority vote of Boyer and Moore, which needs no table of counts. */
function commonestStyle(spans: MarkedSpan[], glyphs: Glyphs): GlyphStyle {
  let leader = styleOf(spans[0]!, glyphs);
  let lead = 0;
  for (const span of spans) {
    const style = styleOf(span, glyphs);
    const length = span.end - span.start;
    lead += style.font === leader.font && style.size === leader.size ? length : -length;
    if (lead < 0) [leader, lead] = [style, -lead];
  }
  return leader;
}

function mayBeHeading(span: MarkedSpan, glyphs: Glyphs, body: GlyphStyle): boolean {
  if (listTags.includes(span.tag)) return false;
  const { font, size } = styleOf(span, glyphs);
  return (
    !plainTags.includes(span.tag) || font !== body.font || font.bold || size > body.size || span.start === 0
  );
}

/** By its tag, or by a place beside the span before it. */
function mayBeCell(span: MarkedSpan, previous: MarkedSpan | undefined, glyphs: Glyphs): boolean {
  if (cellTypes.includes(span.tag)) return true;
  if (!previous || listTags.includes(span.tag) || listTags.includes(previous.tag)) return false;
  const { size, directionX, directionY } = styleOf(span, glyphs);
  const { xs, ys, advances } = glyphs;
  const last = previous.end - 1;
  const x = xs[span.start]! - xs[last]!;
  const y = ys[span.start]! - ys[last]!;
  return x * directionX + y * directionY - advances[last]! > minCellGapEms * size;
}

function kidsOf(element: Dictionary): Dictionary[] {
  return element.list('K').filter((kid) => kid instanceof Dictionary);
}

function spanOf(cell: Dictionary, key: string): number {
  for (const attributes of cell.list('A')) {
    const span = attributes instanceof Dictionary ? attributes.number(key) : undefined;
    if (span !== undefined) return Math.min(Math.max(span, 1), maxSpan);
  }
  return 1;
}
