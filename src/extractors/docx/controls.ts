// Fields, links (§17.16) and content controls (§17.5.2).
import { checkBox, type FormField } from '../shared/fields.js';
import type { XmlReader } from '../shared/xml.js';
import { skip } from './paragraphs.js';
import { attributeOf, integerOf, isOn, isTrue, valueOf } from './properties.js';
import type { Handlers, Story } from './story.js';

export const controlHandlers: Handlers = {
  'w:fldChar': readFieldCharacter,
  'w:instrText': (story) => {
    if (story.fields.inCode) story.fields.take(story.xml.readText());
  },
  'w:fldSimple': readSimpleField,
  'w:hyperlink': readLink,
  'w:hlink': readLink,
  'w:sdt': readContentControl,
  'w:sdtEndPr': skip,
};

function readFieldCharacter(story: Story): void {
  const type = attributeOf(story.xml, 'fldCharType');
  if (type === 'begin') story.fields.begin(readForm(story.xml));
  else if (type === 'separate') story.fields.separate();
  else if (type === 'end') endField(story);
  if (!story.fields.inCode) story.textInCode = '';
}

function endField(story: Story): void {
  const text = story.fields.end();
  if (text !== '') story.add({ kind: 'text', text });
}

function readSimpleField(story: Story): void {
  story.fields.begin();
  story.fields.take(attributeOf(story.xml, 'instr') ?? '');
  story.fields.separate();
  story.readChildren();
  endField(story);
}

function readForm(xml: XmlReader): FormField {
  const entries: string[] = [];
  let initial = '0';
  let checked: boolean | undefined;
  let selected: number | undefined;
  const { depth } = xml;
  while (xml.nextDescendant(depth)) {
    if (xml.name === 'w:default') initial = valueOf(xml) ?? '1';
    else if (xml.name === 'w:checked') checked = isOn(xml);
    else if (xml.name === 'w:result') selected = integerOf(valueOf(xml));
    else if (xml.name === 'w:listEntry') entries.push(valueOf(xml) ?? '');
  }
  return { checked: checked ?? isTrue(initial), entries, selected: selected ?? integerOf(initial) };
}

function readLink(story: Story): void {
  const { xml, linkTarget: outerTarget } = story;
  const id = xml.attribute('r:id');
  const relationship = id ? story.document.parts.relationshipsOf(story.partName).get(id) : undefined;
  const address = relationship?.target ?? xml.attribute('w:dest') ?? '';
  const bookmark = xml.attribute('w:anchor') ?? xml.attribute('w:bookmark');
  story.linkTarget = (bookmark ? `${address}#${bookmark}` : address) || outerTarget;
  story.readChildren();
  story.linkTarget = outerTarget;
}

function readContentControl(story: Story): void {
  const { xml } = story;
  const { depth } = xml;
  let box: string | undefined;
  while (xml.nextChild(depth)) {
    if (xml.name === 'w:sdtPr') box = readCheckBox(xml);
    else if (box && xml.name === 'w:sdtContent') readCheckBoxContent(story, box);
    else story.readElement();
  }
}

/** The control holds one sign of the author's choice, in any font. */
function readCheckBoxContent(story: Story, box: string): void {
  story.replaceNextText = (text) => text.replace(/^(\s*)\S(?!\p{L})\ufe0f?/u, `$1${box}`);
  story.readChildren();
  const wasEmpty = story.replaceNextText !== undefined;
  story.replaceNextText = undefined;
  if (wasEmpty && story.paragraph) story.addText(box);
}

/** Nothing for other kinds of control. */
function readCheckBox(xml: XmlReader): string | undefined {
  const { depth } = xml;
  while (xml.nextChild(depth)) {
    if (xml.name !== 'w14:checkbox') continue;
    while (xml.nextDescendant(depth + 1)) {
      if ((xml.name as string) === 'w14:checked') return checkBox(isTrue(xml.attribute('w14:val') ?? 'on'));
    }
    return checkBox(false);
  }
  return undefined;
}
