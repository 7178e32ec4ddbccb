// What the operators of ISO 32000-1, annex A, do to text. Each handler is a function of its own, so that the
// compiler can optimize the common ones once, whatever rare one a later page brings.
import { skipInlineImage } from './inline-image.js';
import type { Interpreter } from './interpreter.js';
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

const handlers: Record<string, Handler> = {
  q: (page) => page.save(),
  Q: (page) => page.restore(),
  cm: withNumbers(6, (page, numbers) => page.state.transform.prependList(numbers)),
  gs: (page, operands) => page.setParameters(operands.readName()),
  Do: (page, operands) => page.drawObject(operands.readName()),
  BI: (page, { scanner, resolver }) => {
    skipInlineImage(scanner, resolver);
    page.drawPicture();
  },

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

  BMC: (page) => page.beginMarked(undefined),
  BDC: (page, operands) => page.beginMarked(operands.properties ?? operands.readName()),
  EMC: (page) => page.endMarked(),
  BX: (_, operands) => (operands.allowsUnknown = true),
  EX: (_, operands) => (operands.allowsUnknown = false),
};

/** Paths, colours and the like. The digit of `d0` and `d1` reads as a number. */
const irrelevant =
  'b B b* B* c CS cs d DP ET f F f* G g h i j J K k l m M MP n re RG rg ri s S SC sc SCN scn sh Tr v w W W* y';

export const operatorTable = new OperatorTable(Object.keys(handlers), irrelevant.split(' '));
/** By the numbers that `operatorTable` gives. */
export const operatorHandlers = Object.values(handlers);
