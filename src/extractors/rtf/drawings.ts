// Pictures, shapes and embedded objects (RTF 1.9.1, "Pictures", "Objects" and "Drawing Objects").
import { paragraphOf } from '../../document/model.js';
import type { InnerFile } from '../extractor.js';
import { bmpOfDib } from '../office/drawings/bitmaps.js';
import type { Handlers } from './control-words.js';
import { childOf, childrenOf, textOf, type Group } from './group.js';
import { allWords, Lexer } from './lexer.js';
import type { Reader } from './reader.js';
import type { Frame } from './state.js';

export const drawingWords: Handlers = {
  pict: readPicture,
  shpinst(reader) {
    const outer = reader.state.frame;
    const { pictures } = openFrame(reader);
    reader.onClose(() => addPictures(reader, pictures, outer));
  },
  sp(reader) {
    // The value of these is a picture, which is read where it stands.
    const isPicture = reader.lexer.skipPast('{\\sn pib}') || reader.lexer.skipPast('{\\sn fillBlip}');
    if (!isPicture) addShapeProperty(reader, reader.readGroup());
  },
  object: readObject,
  objdata({ lexer, state: { frame } }) {
    const data = takeRestOfGroup(lexer);
    if (frame) frame.objectData = data;
  },
};

function openFrame({ state }: Reader): Frame {
  return (state.frame = { story: state.story, pictures: [] });
}

function addPictures(reader: Reader, pictures: InnerFile[], frame: Frame | undefined): void {
  if (!reader.takesInlines) return;
  for (const picture of pictures) {
    if (frame?.story === reader.state.story) frame.pictures.push(picture);
    else reader.addInline(reader.reading.show({ picture }));
  }
}

function addShapeProperty(reader: Reader, property: Group): void {
  const name = textOf(childOf(property, 'sn')).trim();
  const value = textOf(childOf(property, 'sv')).trim();
  if (value === '' || !reader.isShown) return;
  if (name === 'fHidden' && value === '1') reader.outerState.hidden = true;
  if (name === 'wzDescription') reader.addInline({ kind: 'picture', description: value });
  if (name === 'pihlShape')
    reader.mentions.addLink(textOf(childOf(childOf(childOf(property, 'sv'), 'hl'), 'hlsrc')));
  // The words of WordArt.
  if (name === 'gtextUNICODE') reader.state.story.anchor([paragraphOf(value)], reader.state.paragraph);
}

function readPicture(reader: Reader): void {
  const { lexer, state } = reader;
  if (lexer.skipPast('{\\*\\picprop')) {
    for (const property of childrenOf(reader.readGroup(), 'sp')) addShapeProperty(reader, property);
    lexer.next(allWords);
  }
  const source = takeRestOfGroup(lexer);
  const picture = {
    open(): Buffer {
      const { bytes, words } = dataOf(source);
      return words.has('dibitmap') ? bmpOfDib(bytes) : bytes;
    },
  };
  addPictures(reader, [picture], state.frame);
}

function readObject(reader: Reader): void {
  const { frame: shape, story } = reader.state;
  const frame = openFrame(reader);
  const { textCount } = story;
  reader.onClose(() => {
    const { objectData, pictures } = frame;
    if (!objectData || !reader.placeObject || !reader.takesInlines)
      return addPictures(reader, pictures, shape);
    // An object that floats is the text of a shape, whose picture is the same preview.
    const shapePicture = shape?.pictures.pop();
    const object = {
      name: `object${++reader.objectCount}`,
      open: () => dataOf(objectData).bytes,
      preview: pictures.pop() ?? shapePicture,
      // Where its result is text, that has stood in its place already.
      isIcon: story.textCount > textCount || undefined,
    };
    const placed = reader.placeObject(object, reader.reading);
    if (typeof placed === 'string') reader.addText(placed);
    else reader.addInline(placed);
  });
}

/** Data are most of a file, so they are only passed over until they are asked for. */
function takeRestOfGroup(lexer: Lexer): string {
  const start = lexer.position;
  lexer.skipGroup();
  return lexer.source.slice(start, lexer.position);
}

/** They are hexadecimal digits or `\bin`, after control words and groups that describe them. */
function dataOf(source: string): { bytes: Buffer; words: Set<string> } {
  const lexer = new Lexer(source);
  const words = new Set<string>();
  const digits: string[] = [];
  const pieces: Buffer[] = [];
  const takeDigits = (): Buffer => Buffer.from(digits.splice(0).join('').replace(/\s+/g, ''), 'hex');
  for (let token = lexer.next(allWords); token !== 'end'; token = lexer.next(allWords)) {
    if (token === 'literal') digits.push(lexer.text);
    else if (token === 'open' || token === 'optional') lexer.skipGroup();
    else if (token === 'word' && lexer.word !== 'bin') words.add(lexer.word);
    else if (token === 'word') {
      const start = lexer.position - (lexer.parameter ?? 0);
      pieces.push(takeDigits(), Buffer.from(source.slice(start, lexer.position), 'latin1'));
    }
  }
  return { bytes: Buffer.concat([...pieces, takeDigits()]), words };
}
