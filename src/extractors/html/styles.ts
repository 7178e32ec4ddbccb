// As much of CSS as decides what text is shown.
import { textOf, type XmlElement } from '../markup/xml-tree.js';
import { marksOf, selectorOf, selects, type Lineage, type Selector } from './selectors.js';
import { descendantsOf } from './tree.js';

/** Names and values are in lower case. */
export type Style = ReadonlyMap<string, string>;

const noStyle: Style = new Map();
const wantedProperty =
  /^(?:display|visibility|white-space|font-family|list-style(?:-type)?|mso-(?:hide|list|element|tab-count))$/;

/** Values of `display` that give an element a box of its own. */
const boxDisplay = /^(?:block|flex|grid|table|list-item|flow-root|inline-(?:flex|grid))/;

export class Styles {
  /** The rules that make a box, by the last mark that their selector asks for. */
  private readonly boxRules = new Map<string, { selector: Selector; display: string }[]>();
  private readonly bySelector = new Map<string, Map<string, string>>();

  constructor(root: XmlElement) {
    for (const sheet of descendantsOf(root, 'style')) {
      if (!/^\s*print/i.test(sheet.attributes.get('media') ?? '')) this.addSheet(textOf(sheet));
    }
  }

  /** From the rules for `.class` and `tag.class`, and the element's own `style`. */
  of(element: XmlElement): Style {
    const classes = element.attributes.get('class');
    const own = element.attributes.get('style');
    if (!classes && !own) return noStyle;
    const style = new Map<string, string>();
    for (const name of classes?.toLowerCase().split(/\s+/) ?? []) {
      for (const selector of [`.${name}`, `${element.name}.${name}`]) {
        this.bySelector.get(selector)?.forEach((value, property) => style.set(property, value));
      }
    }
    addDeclarations(own ?? '', style);
    return style;
  }

  /**
   * For an element whose `style` has no `display`. Other selectors count only where they set words apart: those that
   * hide are mostly undone by a script or by `:hover`, and the words would be lost.
   */
  boxOf(lineage: Lineage): string | undefined {
    if (this.boxRules.size === 0) return undefined;
    const rules = marksOf(lineage.element).flatMap((mark) => this.boxRules.get(mark) ?? []);
    return rules.findLast(({ selector }) => selects(selector, lineage))?.display;
  }

  private addBoxRule(written: string, display = ''): void {
    const selector = boxDisplay.test(display) ? selectorOf(written) : undefined;
    const mark = selector?.[0]?.at(-1);
    if (!selector || !mark) return;
    if (!this.boxRules.has(mark)) this.boxRules.set(mark, []);
    this.boxRules.get(mark)!.push({ selector, display });
  }

  private addSheet(sheet: string): void {
    const pieces = sheet.replace(/\/\*[^]*?(?:\*\/|$)|<!--|-->/g, '').split(/([{}])/);
    let depth = 0;
    pieces.forEach((piece, index) => {
      if (piece === '}') depth = Math.max(depth - 1, 0);
      // Rules inside `@media` hold only for some screens.
      if (piece !== '{' || depth++ > 0 || pieces[index + 2] !== '}') return;
      const declarations = new Map<string, string>();
      addDeclarations(pieces[index + 1] ?? '', declarations);
      for (const selector of pieces[index - 1]?.toLowerCase().split(',') ?? []) {
        this.addBoxRule(selector, declarations.get('display'));
        const earlier = this.bySelector.get(selector.trim()) ?? [];
        this.bySelector.set(selector.trim(), new Map([...earlier, ...declarations]));
      }
    });
  }
}

function addDeclarations(declarations: string, style: Map<string, string>): void {
  for (const declaration of declarations.toLowerCase().split(';')) {
    const [property = '', value = ''] = declaration.split(':', 2).map((part) => part.trim());
    if (wantedProperty.test(property)) style.set(property, value.replace('!important', '').trim());
  }
}

export function isHidden(element: XmlElement, style: Style): boolean {
  return (
    style.get('display') === 'none' ||
    style.get('visibility') === 'hidden' ||
    style.get('mso-hide') === 'all' ||
    // What is hidden until found is only folded, and a browser's search opens it.
    (element.attributes.has('hidden') && element.attributes.get('hidden')?.toLowerCase() !== 'until-found')
  );
}
