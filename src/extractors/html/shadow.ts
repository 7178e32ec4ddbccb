// Declarative shadow roots (HTML Standard, §4.12.3): the template is shown, with the host's children in its slots.
import type { XmlElement } from '../markup/xml-tree.js';
import { descendantsOf } from './tree.js';

type Child = XmlElement['children'][number];

export function shownChildrenOf({ children }: XmlElement): Child[] {
  const root = children.find(isShadowRoot);
  if (!root) return children;
  const waiting = new Map<string, Child[]>();
  for (const child of children.filter((each) => each !== root)) {
    const name = typeof child === 'string' ? '' : (child.attributes.get('slot') ?? '');
    if (!waiting.get(name)?.push(child)) waiting.set(name, [child]);
  }
  for (const slot of descendantsOf(root, 'slot')) {
    const name = slot.attributes.get('name') ?? '';
    slot.children = waiting.get(name) ?? slot.children;
    waiting.delete(name);
  }
  return root.children;
}

function isShadowRoot(child: Child): child is XmlElement {
  if (typeof child === 'string' || child.name !== 'template') return false;
  return /^(?:open|closed)$/i.test(child.attributes.get('shadowrootmode') ?? '');
}
