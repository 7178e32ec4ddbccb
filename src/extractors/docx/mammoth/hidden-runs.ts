// Mammoth does not tell whether a run is hidden. It does pass on any value of `w:vertAlign`, so it is given the
// document with each `w:vanish` turned into one.
import type mammoth from 'mammoth';
import type { OpcPackage, PartSource } from '../../containers/opc-package.js';
import type { Node } from './reader.js';
import { isTrue } from '../../office/on-off.js';
import { noRunProperties } from '../formatting/properties.js';
import { Styles } from '../formatting/styles.js';
import { toUtf8 } from '../../markup/xml-characters.js';

type Input = Parameters<typeof mammoth.convertToHtml>[0];

const vanishElement = /<([\w.-]+:)vanish(\s[^<>]*?)?(?:\/>|><\/\1vanish>)/g;
const vanishByAlignment = new Map([
  ['hidden', true],
  ['shown', false],
]);

/** Mammoth takes an open archive as `file`. Ours also keeps to the limits, which its own does not. */
export function inputOf(archive: PartSource, parts: OpcPackage): Input {
  const file = {
    exists: (name: string): boolean => archive.has(name),
    read: async (name: string): Promise<string> =>
      toUtf8(parts.readBytes(name, 'some of its parts') ?? Buffer.alloc(0))
        .toString()
        .replace(vanishElement, asAlignment),
  };
  return { file } as unknown as Input;
}

function asAlignment(_: string, prefix: string, attributes = ''): string {
  const isHidden = isTrue(/val\s*=\s*["'](\w*)/.exec(attributes)?.[1] ?? 'on');
  return `<${prefix}vertAlign ${prefix}val="${isHidden ? 'hidden' : 'shown'}"/>`;
}

export class HiddenRuns {
  private readonly styles = new Styles();

  constructor(parts: OpcPackage, mainPart: string) {
    parts.readXml(parts.partByType(mainPart, 'styles'), undefined, (xml) => this.styles.read(xml));
  }

  /** Gives the paragraph without its hidden runs, or none if those were all that it had. */
  removeFrom(paragraph: Node): Node[] {
    const style = this.styles.paragraphStyle(paragraph.styleId ?? undefined);
    const isShown = ({ type, styleId, verticalAlignment = '' }: Node): boolean => {
      const own = {
        ...noRunProperties(),
        styleId: styleId ?? undefined,
        vanish: vanishByAlignment.get(verticalAlignment),
      };
      return type !== 'run' || !this.styles.runFormat(style, own).isHidden;
    };
    const shownOf = (node: Node): Node => ({
      ...node,
      children: node.children?.filter(isShown).map(shownOf),
    });
    const shown = shownOf(paragraph);
    return paragraph.children?.length && !shown.children?.length ? [] : [shown];
  }
}
