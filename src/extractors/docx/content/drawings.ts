// Pictures, shapes and text boxes, in DrawingML (§20.4) and in VML.
import { paragraphOf, type Block } from '../../../document/model.js';
import type { InnerFile } from '../../extractor.js';
import { readTree } from '../../markup/xml-tree.js';
import { readChart, readDiagram, textBodyParagraph } from '../../office/drawings/charts-and-diagrams.js';
import { skip } from './paragraphs.js';
import { isTrue } from '../../office/on-off.js';
import type { Handlers, Story } from './story.js';
import { isBlank } from '../../office/paragraphs/paragraph.js';
import { readBlip } from '../../office/drawings/blips.js';

export const drawingHandlers: Handlers = {
  'wp:inline': readDrawing,
  'wp:anchor': readDrawing,
  'v:shape': readVmlShape,
  'v:image': readVmlShape,
  'v:rect': readVmlShape,
  'v:roundrect': readVmlShape,
  'v:oval': readVmlShape,
  'v:group': readVmlShape,
  'w:txbxContent': readTextBox,
  'wne:txbxContent': readTextBox,
  // WordArt and watermarks.
  'v:textpath': (story) =>
    anchor(story, story.xml.attribute('string')?.split(/\r?\n/).map(paragraphOf) ?? []),
  'a:p': (story) => anchor(story, textBodyParagraph(readTree(story.xml))),
  'c:chart': includeChart,
  'cx:chart': includeChart,
  'dgm:relIds': (story) => anchor(story, story.document.graphic(story.relatedPart('r:dm'), readDiagram)),
  'w:object': readFrame,
  'w:pict': readFrame,
  'o:OLEObject': (story) => addObject(story, 'readObject'),
  'w:objectEmbed': (story) => addObject(story, 'readObject'),
  'w:control': (story) => addObject(story, 'readControl'),
  'pic:pic': readPicture,
  'a:pic': readPicture,
  // A shape may be filled with a picture.
  'wps:spPr': readPicture,
  'v:imagedata': readVmlPicture,
  'v:fill': (story) => story.xml.attribute('type') === 'frame' && readVmlPicture(story),
  'w:binData': ({ xml, document }) =>
    document.binaryData.set(xml.attribute('w:name') ?? '', Buffer.from(xml.readText(), 'base64')),
  // These are large and hold no text.
  'wps:style': skip,
  'v:shapetype': skip,
};

function anchor(story: Story, blocks: Block[]): void {
  if (story.isShown) story.builder.paragraph.anchor(blocks);
}

function includeChart(story: Story): void {
  anchor(story, story.document.graphic(story.relatedPart(), readChart));
}

function readFrame(story: Story): void {
  const outerFrame = story.frame;
  const pictures: InnerFile[] = [];
  story.frame = { pictures, isHidden: false };
  story.readChildren();
  story.frame = outerFrame;
  for (const picture of pictures) showPicture(story, picture);
}

function addObject(story: Story, read: 'readObject' | 'readControl'): void {
  const { objects } = story.document;
  if (!objects || !story.isShown || story.frame?.isHidden) return;
  const placed = objects[read](story, story.frame?.pictures.pop());
  if (typeof placed === 'string') story.addText(placed);
  else story.add(placed);
}

function readPicture(story: Story): void {
  const { xml } = story;
  const { depth } = xml;
  while (xml.nextDescendant(depth)) {
    if (xml.name === 'pic:cNvPr' && isHiddenShape(story)) return;
    const partName = xml.name === 'a:blip' ? story.partById(readBlip(xml)) : undefined;
    if (partName) return showPart(story, partName);
  }
}

function readVmlPicture(story: Story): void {
  const bytes = story.document.binaryData.get(story.xml.attribute('src') ?? '');
  if (bytes) showPicture(story, { open: () => bytes });
  else showPart(story, story.relatedPart() ?? story.relatedPart('o:relid'));
}

function showPart(story: Story, partName: string | undefined): void {
  if (partName) showPicture(story, story.document.picture(partName));
}

function showPicture(story: Story, picture: InnerFile): void {
  if (story.frame) story.frame.pictures.push(picture);
  else if (story.isShown) story.add(story.document.reading.show({ picture }));
}

function isHiddenShape({ xml, document }: Story): boolean {
  const isHidden =
    isTrue(xml.attribute('hidden')) || /visibility: ?hidden/.test(xml.attribute('style') ?? '');
  return isHidden && !document.showsHidden;
}

function readTextBox(story: Story): void {
  if (!story.isShown) return;
  if (story.paragraph?.mark === 'shown') story.builder.settleFormat();
  const blocks = story.readInnerStory(story.counters);
  if (!isBlank(blocks)) anchor(story, blocks);
}

function readDrawing(story: Story): void {
  const { xml } = story;
  const { depth } = xml;
  while (xml.nextChild(depth)) {
    if (xml.name !== 'wp:docPr') story.readElement();
    else if (isHiddenShape(story)) return;
    else addDescription(story, xml.attribute('descr') || xml.attribute('title'));
  }
}

function readVmlShape(story: Story): void {
  const isHidden = isHiddenShape(story);
  if (story.frame) story.frame.isHidden = isHidden;
  if (isHidden) return;
  addDescription(story, story.xml.attribute('alt'));
  story.readChildren();
}

function addDescription(story: Story, description: string | undefined): void {
  if (description) story.add({ kind: 'picture', description });
}
