// The text of charts (§21.2) and SmartArt (§21.4), which have parts of their own.
import { paragraphOf, type Block } from '../../../document/model.js';
import { childOf, childrenOf, readTree, textOf, type XmlElement } from '../../markup/xml-tree.js';
import type { XmlReader } from '../../markup/xml.js';
import { equationLines } from '../equations/office-math.js';
import type { OpcPackage } from '../../containers/opc-package.js';

export type GraphicReader = (parts: OpcPackage, partName: string | undefined) => Block[];

/** The lines of an `a:p`; none if it is empty. */
export function textBodyParagraph(paragraph: XmlElement): Block[] {
  return linesOf(paragraph).map(paragraphOf);
}

function linesOf(paragraph: XmlElement): string[] {
  return runText(paragraph)
    .split('\n')
    .filter((line) => line.trim() !== '');
}

function runText(element: XmlElement): string {
  if (element.name === 'a:t') return textOf(element);
  if (element.name === 'a:br') return '\n';
  if (element.name === 'm:oMath') return equationLines(element, false).join('\n');
  const children = childrenOf(element);
  return (element.name === 'mc:AlternateContent' ? children.slice(0, 1) : children).map(runText).join('');
}

/** Titles and labels, then the names of series, then those of categories, each once. Plotted numbers are not text. */
export const readChart: GraphicReader = (parts, partName) => {
  const lines: ChartLines = { captions: [], series: [], categories: [] };
  const readPart = (name?: string): void =>
    parts.readXml(name, 'a chart', (xml) => addChartLines(xml, lines, lines.categories));
  readPart(partName);
  if (partName) parts.partsByType(partName, 'chartUserShapes').slice(0, 1).forEach(readPart);
  const distinct = new Set([lines.captions, lines.series, lines.categories].flat());
  return [...distinct].filter((line) => line.trim() !== '').map(paragraphOf);
};

type ChartLines = Record<'captions' | 'series' | 'categories', string[]>;

const numberElements = new Set(['c:val', 'c:numRef', 'c:numLit', 'cx:numDim']);
const stringElements = new Set(['c:v', 'cx:v', 'cx:pt']);

/** Strings that were copied from cells go to `copied`. */
function addChartLines(xml: XmlReader, lines: ChartLines, copied: string[]): void {
  const { depth } = xml;
  while (xml.nextDescendant(depth)) {
    if (xml.name === 'c:cat') addCategories(xml, copied);
    else if (numberElements.has(xml.name)) xml.skip();
    else if (stringElements.has(xml.name)) copied.push(xml.readText());
    else if (xml.name === 'a:p') for (const line of linesOf(readTree(xml))) lines.captions.push(line);
    else if (/^cx?:title$/.test(xml.name)) addChartLines(xml, lines, lines.captions);
    else if (/^cx?:tx$/.test(xml.name) && copied === lines.categories)
      addChartLines(xml, lines, lines.series);
  }
}

/** Categories may be plain numbers, such as years. With a format they are dates, of which an axis shows few. */
function addCategories(xml: XmlReader, categories: string[]): void {
  const { depth } = xml;
  while (xml.nextDescendant(depth)) {
    if (xml.name === 'c:v') categories.push(xml.readText());
    else if (xml.name === 'c:formatCode' && !/^(?:general|0)$/i.test(xml.readText())) xml.skip();
  }
}

export const readDiagram: GraphicReader = (parts, partName) => {
  const model = parts.readXml(partName, 'a SmartArt diagram', readTree);
  return pointsInOrder(model).flatMap((point) =>
    childrenOf(childOf(point, 'dgm:t'), 'a:p').flatMap(textBodyParagraph),
  );
};

/** The file lists points in the order they were made. Their connections give the order they are shown in. */
function pointsInOrder(model: XmlElement | undefined): XmlElement[] {
  const points = childrenOf(childOf(model, 'dgm:ptLst'), 'dgm:pt');
  const pointsById = new Map(points.map((point) => [point.attributes.get('modelId'), point]));
  const childIds = childIdsByParent(childrenOf(childOf(model, 'dgm:cxnLst'), 'dgm:cxn'));
  const ordered = new Set<XmlElement>();
  const pending = points.filter((point) => point.attributes.get('type') === 'doc');
  for (let point = pending.pop(); point; point = pending.pop()) {
    if (ordered.has(point)) continue;
    ordered.add(point);
    for (const id of childIds.get(point.attributes.get('modelId'))?.toReversed() ?? []) {
      const child = pointsById.get(id);
      if (child) pending.push(child);
    }
  }
  // Labels of arrows, and whatever else is not connected.
  for (const point of points) ordered.add(point);
  return [...ordered];
}

type PointId = string | undefined;

function childIdsByParent(connections: XmlElement[]): Map<PointId, PointId[]> {
  const orderOf = (connection: XmlElement): number => Number(connection.attributes.get('srcOrd')) || 0;
  const childIds = new Map<PointId, PointId[]>();
  for (const { attributes } of connections.toSorted((a, b) => orderOf(a) - orderOf(b))) {
    if ((attributes.get('type') ?? 'parOf') !== 'parOf') continue;
    const siblings = childIds.get(attributes.get('srcId')) ?? [];
    siblings.push(attributes.get('destId'));
    childIds.set(attributes.get('srcId'), siblings);
  }
  return childIds;
}
