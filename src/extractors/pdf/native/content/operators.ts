// What the operators of ISO 32000-1, annex A, do to text. Each handler is a function of its own, so that the
// compiler can optimize the common ones once, whatever rare one a later page brings.
import { steps } from '../../drawn/paths.js';
import { skipInlineImage } from './inline-image.js';
import type { Interpreter } from './interpreter.js';
import { noId } from './marked-content.js';
import { type Operands, OperatorTable } from './operands.js';

export type Handler = (page: Interpreter, operands: Operands) => void;

function withNumbers(count: number, handle: (page: Interpreter, numbers: Float64Array) => void): Handler {
  return (page, operands) => {
    if (operands.hasNumbers(count)) handle(page, operands.numbers);
  };
}

const showOnNextLine: Handler = (page, { text }) => {
  page.typesetter.moveLine(0, -page.state.leading);
  page.show(text);
};

const show: Handler = (page, { text }) => page.show(text);

/** Takes the last two of `count` numbers as a point. */
function addPoint(step: number, count: number): Handler {
  return ({ paths, state }, operands) => {
    if (operands.hasNumbers(count)) paths.add(step, operands.numbers, count - 2, state.transform);
  };
}

function paint({ closes = false, fills = false, strokes = false }): Handler {
  return ({ paths, state }) => {
    if (closes) paths.close();
    paths.paint(strokes, fills, state.isFillWhite);
  };
}

const cmykComponents = 4;

/** One number under `sc` or `scn` may be an amount of ink, so only `g` makes it white. */
function setFill(minComponents: number): Handler {
  return ({ state }, { numbers, numberCount }) => {
    const white = numberCount === cmykComponents ? 0 : 1;
    let isWhite = numberCount >= minComponents;
    for (let index = 0; index < numberCount; index++) isWhite &&= numbers[index] === white;
    state.isFillWhite = isWhite;
  };
}

const invisibleMode = 3;

const handlers: Record<string, Handler> = {
  q: (page) => page.save(),
  Q: (page) => page.restore(),
  cm: withNumbers(6, (page, numbers) => page.state.transform.prependList(numbers)),
  gs: (page, operands) => page.setParameters(operands.readName()),
  Do: (page, operands) => page.drawObject(operands.readName()),
  BI: (page, { scanner, resolver }) => {
    skipInlineImage(scanner, resolver);
    page.drawPicture(undefined);
  },

  m: addPoint(steps.move, 2),
  l: addPoint(steps.line, 2),
  c: addPoint(steps.curve, 6),
  v: addPoint(steps.curve, 4),
  y: addPoint(steps.curve, 4),
  h: (page) => page.paths.close(),
  re: withNumbers(4, (page, numbers) => page.paths.addRectangle(numbers, page.state.transform)),
  n: (page) => page.paths.discard(),
  S: paint({ strokes: true }),
  s: paint({ closes: true, strokes: true }),
  f: paint({ fills: true }),
  F: paint({ fills: true }),
  'f*': paint({ fills: true }),
  B: paint({ fills: true, strokes: true }),
  'B*': paint({ fills: true, strokes: true }),
  b: paint({ closes: true, fills: true, strokes: true }),
  'b*': paint({ closes: true, fills: true, strokes: true }),
  g: setFill(1),
  rg: setFill(3),
  k: setFill(3),
  sc: setFill(3),
  scn: setFill(3),

  BT: (page) => page.typesetter.beginText(),
  Tm: withNumbers(6, (page, numbers) => page.typesetter.setLine(numbers)),
  // The commonest operator by far, so it does without the extra call.
  Td: (page, operands) => {
    if (operands.hasNumbers(2)) page.typesetter.moveLine(operands.numbers[0]!, operands.numbers[1]!);
  },
  TD: withNumbers(2, (page, numbers) => {
    page.state.leading = -numbers[1]!;
    page.typesetter.moveLine(numbers[0]!, numbers[1]!);
  }),
  'T*': (page) => page.typesetter.moveLine(0, -page.state.leading),

  Tf: (page, operands) => {
    if (operands.hasNumbers(1)) page.state.fontSize = operands.numbers[0]!;
    page.setFont(operands.readName());
  },
  Tc: withNumbers(1, (page, numbers) => (page.state.characterSpacing = numbers[0]!)),
  Tw: withNumbers(1, (page, numbers) => (page.state.wordSpacing = numbers[0]!)),
  Tz: withNumbers(1, (page, numbers) => (page.state.horizontalScale = numbers[0]! / 100)),
  TL: withNumbers(1, (page, numbers) => (page.state.leading = numbers[0]!)),
  Ts: withNumbers(1, (page, numbers) => (page.state.rise = numbers[0]!)),
  Tr: withNumbers(1, (page, numbers) => (page.state.isTextInvisible = numbers[0] === invisibleMode)),

  Tj: show,
  TJ: show,
  "'": showOnNextLine,
  '"': (page, operands) => {
    if (operands.hasNumbers(2)) {
      page.state.wordSpacing = operands.numbers[0]!;
      page.state.characterSpacing = operands.numbers[1]!;
    }
    showOnNextLine(page, operands);
  },

  BMC: (page) => page.marked.begin(noId, '', undefined),
  BDC: (page, operands) => page.beginMarked(operands),
  EMC: (page) => page.marked.end(),
  BX: (_, operands) => (operands.allowsUnknown = true),
  EX: (_, operands) => (operands.allowsUnknown = false),
};

/** The digit of `d0` and `d1` reads as a number. */
const irrelevant = 'CS cs d DP ET G i j J K M MP RG ri SC SCN sh w W W*';

export const operatorTable = new OperatorTable(Object.keys(handlers), irrelevant.split(' '));
/** By the numbers that `operatorTable` gives. */
export const operatorHandlers = Object.values(handlers);
