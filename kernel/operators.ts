// What the operators of ISO 32000-1, annex A, do to text.
import * as host from './host';
import { hasProperties, name, number, numberCount, on, textEnd, textStart } from './operands';
import { addPoint, addRectangle, closePath, discardPath, paintPath, Step } from './paths';
import { restore, save, state, transform } from './state';
import { beginText, moveLine, setLine, show } from './text';

const cmykComponents = 4;
const invisibleMode = 3;

function paint(strokes: bool, fills: bool): void {
  paintPath(strokes, fills, state.isFillWhite);
}

function closeAndPaint(fills: bool): void {
  closePath();
  paint(true, fills);
}

/** One number under `sc` or `scn` may be an amount of ink, so only `g` makes it white. */
function setFill(minComponents: i32): void {
  const white: f64 = numberCount === cmykComponents ? 0 : 1;
  state.isFillWhite = numberCount >= minComponents;
  for (let index = 1; index <= numberCount; index++) if (number(-index) !== white) state.isFillWhite = false;
}

function showOnNextLine(): void {
  moveLine(0, -state.leading);
  show(textStart, textEnd);
}

on('q', 0, save);
on('Q', 0, restore);
on('cm', 6, () => transform(number(0), number(1), number(2), number(3), number(4), number(5)));
on('gs', 0, () => host.setParameters(name));
on('Do', 0, () => host.drawObject(name));

on('m', 2, () => addPoint(Step.move, number(0), number(1)));
on('l', 2, () => addPoint(Step.line, number(0), number(1)));
on('c', 6, () => addPoint(Step.curve, number(4), number(5)));
on('v', 4, () => addPoint(Step.curve, number(2), number(3)));
on('y', 4, () => addPoint(Step.curve, number(2), number(3)));
on('h', 0, closePath);
on('re', 4, () => addRectangle(number(0), number(1), number(2), number(3)));
on('n', 0, discardPath);
on('S', 0, () => paint(true, false));
on('s', 0, () => closeAndPaint(false));
on('f', 0, () => paint(false, true));
on('F', 0, () => paint(false, true));
on('f*', 0, () => paint(false, true));
on('B', 0, () => paint(true, true));
on('B*', 0, () => paint(true, true));
on('b', 0, () => closeAndPaint(true));
on('b*', 0, () => closeAndPaint(true));
on('g', 0, () => setFill(1));
on('rg', 0, () => setFill(3));
on('k', 0, () => setFill(3));
on('sc', 0, () => setFill(3));
on('scn', 0, () => setFill(3));

on('BT', 0, beginText);
on('Tm', 6, () => setLine(number(0), number(1), number(2), number(3), number(4), number(5)));
on('Td', 2, () => moveLine(number(0), number(1)));
on('TD', 2, () => {
  state.leading = -number(1);
  moveLine(number(0), number(1));
});
on('T*', 0, () => moveLine(0, -state.leading));

on('Tf', 0, () => {
  if (numberCount > 0) state.fontSize = number(-1);
  host.setFont(name);
});
on('Tc', 1, () => {
  state.characterSpacing = number(0);
});
on('Tw', 1, () => {
  state.wordSpacing = number(0);
});
on('Tz', 1, () => {
  state.horizontalScale = number(0) / 100;
});
on('TL', 1, () => {
  state.leading = number(0);
});
on('Ts', 1, () => {
  state.rise = number(0);
});
on('Tr', 1, () => {
  state.isTextInvisible = number(0) === invisibleMode;
});

on('Tj', 0, () => show(textStart, textEnd));
on('TJ', 0, () => show(textStart, textEnd));
on("'", 0, showOnNextLine);
on('"', 0, () => {
  if (numberCount >= 2) {
    state.wordSpacing = number(-2);
    state.characterSpacing = number(-1);
  }
  showOnNextLine();
});

on('BMC', 0, () => host.beginMarked(0, false));
on('BDC', 0, () => host.beginMarked(name, hasProperties));
on('EMC', 0, () => host.endMarked());
on('BX', 0, () => host.allowUnknown(true));
on('EX', 0, () => host.allowUnknown(false));

// The digit of `d0` and `d1` reads as a number.
const irrelevant = 'CS cs d DP ET G i j J K M MP RG ri SC SCN sh w W W*'.split(' ');
for (let index = 0; index < irrelevant.length; index++) on(irrelevant[index], 0, () => {});
