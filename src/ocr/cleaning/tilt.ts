// Finds the angle at which a page's letters fall into rows.
import { centreOf, type Box } from '../box.js';

const degree = Math.PI / 180;
/** Beyond it the page lies on its side. */
const maxTilt = 45 * degree;
const step = 0.5 * degree;
/** A sample of the letters shows the rows as well as all. */
const maxLetters = 1500;
/** Few letters fall into rows by chance, so a tilt must line them up this much better than none does. */
const minGain = 1.15;

/** In radians, clockwise. */
export function tiltOf(letters: Box[], letterHeight: number): number {
  const stride = Math.ceil(letters.length / maxLetters);
  const centres = letters.filter((_, index) => index % stride === 0).map(centreOf);
  const reach = Math.max(...centres.map(({ x, y }) => x + y), 0);
  const band = letterHeight / 2;
  const counts = new Uint16Array(Math.ceil((2 * reach) / band) + 2);
  const pairsInRows = (angle: number): number => {
    const [cosine, sine] = [Math.cos(angle), Math.sin(angle)];
    let pairs = 0;
    counts.fill(0);
    for (const { x, y } of centres) {
      const row = Math.floor((reach + y * cosine - x * sine) / band) + 1;
      pairs += 2 * counts[row]!++ + counts[row - 1]! + (counts[row + 1] ?? 0);
    }
    return pairs;
  };
  let best = { angle: 0, pairs: minGain * pairsInRows(0) };
  for (let angle = -maxTilt; angle < maxTilt; angle += step) {
    const pairs = pairsInRows(angle);
    if (pairs > best.pairs) best = { angle, pairs };
  }
  return best.angle;
}
