// Keeps the text matrices, and puts shown glyphs on the page (ISO 32000-1, §9.4).
import { addGlyph, lookUp, setStyle } from './glyphs';
import * as host from './host';
import { state } from './state';
import { byteAt, isAtString, Kind, kindAt, lastNumber, readNumber, readString, stringEnd } from './tokens';

/** `TJ` adjusts in thousandths of an em. */
const adjustmentUnit = 0.001;
const spaceCode: u32 = 0x20;
/** Characters below this take room and give no glyph. This one is `unmapped`, which `ActualText` may yet mend. */
const firstShownCharacter = -1;

/** The matrix at the start of the line. */
let lineA: f64 = 1;
let lineB: f64 = 0;
let lineC: f64 = 0;
let lineD: f64 = 1;
let lineE: f64 = 0;
let lineF: f64 = 0;
/** How far the text has advanced from there, in text space. */
let advancedX: f64 = 0;
let advancedY: f64 = 0;

/** On the page: where the text in hand starts, one unit of its advance, and the length of an em along it. */
let startX: f64 = 0;
let startY: f64 = 0;
let stepX: f64 = 0;
let stepY: f64 = 0;
let emLength: f64 = 0;

/** How often text has been shown. */
export let showCount = 0;

export function setLine(a: f64, b: f64, c: f64, d: f64, e: f64, f: f64): void {
  lineA = a;
  lineB = b;
  lineC = c;
  lineD = d;
  lineE = e;
  lineF = f;
  advancedX = advancedY = 0;
}

export function beginText(): void {
  setLine(1, 0, 0, 1, 0, 0);
}

export function moveLine(x: f64, y: f64): void {
  lineE += x * lineA + y * lineC;
  lineF += x * lineB + y * lineD;
  advancedX = advancedY = 0;
}

/** Shows the strings between two positions, and makes the adjustments among them. */
export function show(position: usize, end: usize): void {
  if (position === end) return;
  showCount++;
  if (state.font > 0 && !aim()) return;
  // Vertical text advances downwards, but spacing and adjustments keep to the axis.
  const sign: f64 = state.isVertical ? -1 : 1;
  let advanced: f64 = 0;
  while (position < end) {
    const start = position;
    if (isAtString(start)) {
      position = readString(start, end);
      if (state.font > 0) advanced = inline.always(addGlyphs(start, stringEnd, advanced, sign));
      else if (stringEnd > start) host.showWithoutFont(state.font);
    } else if (kindAt(start) === Kind.numeric) {
      position = inline.always(readNumber(start));
      advanced -= lastNumber * adjustmentUnit * state.fontSize * sign;
    } else {
      position++;
    }
  }
  if (state.isVertical) advancedY -= advanced;
  else advancedX += advanced * state.horizontalScale;
}

/** Works out where the text starts on the page, and which way it runs. False if it is scaled to nothing. */
function aim(): bool {
  // The axes of text space, on the page.
  const acrossX = (lineA * state.a + lineB * state.c) * state.horizontalScale;
  const acrossY = (lineA * state.b + lineB * state.d) * state.horizontalScale;
  const upX = lineC * state.a + lineD * state.c;
  const upY = lineC * state.b + lineD * state.d;
  const x = lineE + advancedX * lineA + (advancedY + state.rise) * lineC;
  const y = lineF + advancedX * lineB + (advancedY + state.rise) * lineD;
  startX = x * state.a + y * state.c + state.e;
  startY = x * state.b + y * state.d + state.f;
  stepX = state.isVertical ? -upX : acrossX;
  stepY = state.isVertical ? -upY : acrossY;
  // A negative size turns the text half round.
  const stepLength = copysign(sqrt(stepX * stepX + stepY * stepY), state.fontSize);
  emLength = state.fontSize * stepLength;
  const size = (abs(acrossX * upY - acrossY * upX) * state.fontSize * state.emSize) / stepLength;
  if (!(size > 0 && size < Infinity)) return false;
  setStyle(size, stepX / stepLength, stepY / stepLength);
  return true;
}

/** Takes the bytes of one string, and how far the text has advanced before it. Gives how far it has after. */
function addGlyphs(position: usize, end: usize, advanced: f64, sign: f64): f64 {
  const font = state.font;
  const codeBytes = state.codeBytes;
  const fontSize = state.fontSize;
  const spacing = state.characterSpacing * sign;
  while (position < end) {
    const byteCount = codeBytes || host.codeBytesAt(font, position);
    const codeEnd = position + byteCount;
    if (codeEnd > end) break;
    let code: u32 = byteAt(position++);
    while (position < codeEnd) code = (code << 8) | byteAt(position++);
    const known = lookUp(font, code);
    if (known.character >= firstShownCharacter)
      addGlyph(known.character, startX + advanced * stepX, startY + advanced * stepY, known.width * emLength);
    advanced += known.width * fontSize + spacing;
    advanced += select<f64>(state.wordSpacing * sign, 0, code === spaceCode && byteCount === 1);
  }
  return advanced;
}
