// The XML that content controls are bound to (§17.5.2.6). Word shows its value and not the control's own
// text, and programs that fill in a template often change only that value.
import { childrenOf, readTree, textOf, type XmlElement } from '../../markup/xml-tree.js';
import { packageRoot, type OpcPackage } from '../../containers/opc-package.js';

export interface Binding {
  storeId: string;
  xpath: string;
}

/** Word's fixed ids for the document's properties, and their relationship types. */
const builtInStores = [
  ['{6C3C8BC8-F283-45AE-878A-BAB7291924A1}', 'core-properties'],
  ['{6668398D-A668-4E3E-A5EB-62B293D839F1}', 'extended-properties'],
] as const;

/** Word writes plain paths, with steps such as `ns0:name[1]`. */
const elementStep = /^(?:[^:[\]@()]+:)?([^:[\]@()]+)(?:\[(\d+)\])?$/;

export class BoundData {
  private readonly parts: OpcPackage;
  private readonly partNames = new Map<string, string | undefined>();
  /** Each has the root element of a store as its one child. */
  private readonly stores = new Map<string | undefined, XmlElement>();
  private readonly childrenByName = new Map<XmlElement, Map<string, XmlElement[]>>();

  constructor(parts: OpcPackage, mainPart: string) {
    this.parts = parts;
    for (const [id, type] of builtInStores) this.partNames.set(id, parts.partsByType(packageRoot, type)[0]);
    for (const partName of new Set(parts.partsByType(mainPart, 'customXml'))) {
      const properties = parts.readXml(parts.partsByType(partName, 'customXmlProps')[0], undefined, readTree);
      const id = [...(properties?.attributes ?? [])].find(([name]) => localNameOf(name) === 'itemID')?.[1];
      if (id) this.partNames.set(id.toUpperCase(), partName);
    }
  }

  /** Empty where the path leads nowhere or is of another form. */
  valueOf({ storeId, xpath }: Binding): string {
    let element: XmlElement | undefined = this.store(this.partNames.get(storeId.toUpperCase()));
    for (const step of xpath.trim().replace(/^\//, '').split('/')) {
      const [, name = '', position = '1'] = elementStep.exec(step) ?? [];
      element = element && this.childrenNamed(element, name)[Number(position) - 1];
    }
    const value = element?.children.length === 1 ? textOf(element) : '';
    this.parts.countRepeats(value.length);
    return value;
  }

  private store(partName: string | undefined): XmlElement {
    let store = this.stores.get(partName);
    if (!store) {
      const root = this.parts.readXml(partName, undefined, readTree);
      store = { name: '', attributes: new Map(), children: root ? [root] : [] };
      this.stores.set(partName, store);
    }
    return store;
  }

  /** Indexed, because a repeating section has a control for each of many siblings. */
  private childrenNamed(parent: XmlElement, localName: string): XmlElement[] {
    let index = this.childrenByName.get(parent);
    if (!index) {
      index = new Map();
      for (const child of childrenOf(parent)) {
        const siblings = index.get(localNameOf(child.name)) ?? [];
        siblings.push(child);
        index.set(localNameOf(child.name), siblings);
      }
      this.childrenByName.set(parent, index);
    }
    return index.get(localName) ?? [];
  }
}

function localNameOf(name: string): string {
  return name.slice(Math.max(name.lastIndexOf(':'), name.lastIndexOf('}')) + 1);
}
