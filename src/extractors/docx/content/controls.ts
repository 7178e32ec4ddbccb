// Fields, links (§17.16) and content controls (§17.5.2).
import { paragraphOf, checkBox } from '../../../document/model.js';
import { type FormField } from '../../office/fields/fields.js';
import type { XmlReader } from '../../markup/xml.js';
import type { Binding } from '../parts/bound-data.js';
import { skip } from './paragraphs.js';
import { isTrue } from '../../office/on-off.js';
import { attributeOf, integerOf, isOn, valueOf } from '../formatting/properties.js';
import type { Handlers, Story } from './story.js';
import { readFormData } from '../../office/fields/form-data.js';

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
  const type = attributeOf(story.xml, 'w:fldCharType');
  if (type === 'begin') story.fields.begin(readForm(story.xml));
  else if (type === 'separate') story.fields.separate();
  else if (type === 'end') endField(story);
  if (!story.fields.inCode) story.textInCode = '';
}

function endField(story: Story): void {
  const text = story.fields.end((words) =>
    story.isHidden ? '' : story.builder.numberOf(words, story.numberFields),
  );
  if (text !== '') story.add({ kind: 'text', text });
}

function readSimpleField(story: Story): void {
  story.fields.begin();
  story.fields.take(attributeOf(story.xml, 'w:instr') ?? '');
  story.fields.separate();
  story.readChildren();
  endField(story);
}

function readForm(xml: XmlReader): FormField {
  const entries: string[] = [];
  let initial = '0';
  let checked: boolean | undefined;
  let selected: number | undefined;
  let stored: FormField | undefined;
  const { depth } = xml;
  while (xml.nextDescendant(depth)) {
    if (xml.name === 'w:default') initial = valueOf(xml) ?? '1';
    else if (xml.name === 'w:checked') checked = isOn(xml);
    else if (xml.name === 'w:result') selected = integerOf(valueOf(xml));
    else if (xml.name === 'w:listEntry') entries.push(valueOf(xml) ?? '');
    else if (xml.name === 'w:fldData') stored = storedForm(Buffer.from(xml.readText(), 'base64'));
  }
  return {
    checked: checked ?? isTrue(initial),
    entries,
    selected: selected ?? integerOf(initial),
    ...stored,
  };
}

/** Word 2003 XML keeps a form field as DOC does. Other fields keep data of their own in the same element. */
function storedForm(data: Buffer): FormField | undefined {
  try {
    return readFormData(data);
  } catch {
    return undefined;
  }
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

interface ControlProperties {
  /** The sign of a check box. */
  box?: string;
  binding?: Binding;
  /** Dates and lists show their bound value in another form, so only plain text is taken from there. */
  isPlainText?: boolean;
}

function readContentControl(story: Story): void {
  const { xml } = story;
  const { depth } = xml;
  let properties: ControlProperties = {};
  while (xml.nextChild(depth)) {
    if (xml.name === 'w:sdtPr') properties = readControlProperties(xml);
    else if (xml.name === 'w:sdtContent') readControlContent(story, properties);
    else story.readElement();
  }
}

function readControlContent(story: Story, { box, binding, isPlainText }: ControlProperties): void {
  // A check box holds one sign of the author's choice, in any font.
  if (box) return readReplacing(story, box, (text) => text.replace(/^(\s*)\S(?!\p{L})\ufe0f?/u, `$1${box}`));

  let value = binding && isPlainText ? story.document.boundData.valueOf(binding) : '';
  // Line breaks and tabs are elements, which would be kept beside those of the value.
  if (value.trim() === '' || /[\t\n\r]/.test(value)) return story.readChildren();
  readReplacing(story, value, function replaceAll() {
    const shown = value;
    value = '';
    story.replaceNextText = replaceAll;
    return shown;
  });
}

function readReplacing(story: Story, textIfEmpty: string, replace: (text: string) => string): void {
  let isEmpty = true;
  story.replaceNextText = (text) => {
    isEmpty = false;
    return replace(text);
  };
  story.readChildren();
  story.replaceNextText = undefined;
  if (!isEmpty) return;
  // A control that stands between paragraphs takes a line of its own.
  if (story.paragraph) story.addText(textIfEmpty);
  else story.builder.addBlocks([paragraphOf(textIfEmpty)]);
}

function readControlProperties(xml: XmlReader): ControlProperties {
  const properties: ControlProperties = {};
  const { depth } = xml;
  while (xml.nextDescendant(depth)) {
    switch (xml.name) {
      case 'w14:checkbox':
        properties.box = checkBox(false);
        break;
      case 'w14:checked':
        properties.box = checkBox(isTrue(xml.attribute('w14:val') ?? 'on'));
        break;
      case 'w:text':
        properties.isPlainText = true;
        break;
      case 'w:dataBinding':
        properties.binding = {
          storeId: xml.attribute('w:storeItemID') ?? '',
          xpath: xml.attribute('w:xpath') ?? '',
        };
        break;
    }
  }
  return properties;
}
