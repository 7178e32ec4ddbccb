// The letters that OCR takes for one another.

/** These are told apart by little, so any number of them may be swapped. */
export const sameShapes: ReadonlyMap<string, string> = new Map(
  Object.entries({ l: 'i', 1: 'i', 0: 'o', 5: 's', 8: 'b' }),
);

/** Of these, one in a word. They are spelt as `shapeOf` gives them, so `ci` is `cl` too. */
const confusions = [
  'rn m',
  'vv w',
  'ci d',
  'ii u',
  'ii h',
  'ri n',
  'c e',
  'c o',
  'e o',
  'a o',
  'a e',
  'u n',
  'u v',
  'h b',
  'h n',
  't f',
  't i',
  'i j',
  'g q',
  'g 9',
  'v y',
  'z 2',
];

/** In a shorter word, one letter is too much of it. */
const minLetters = 3;

export function shapeOf(key: string): string {
  return key.replace(/[l1058]/g, (letter) => sameShapes.get(letter) ?? letter);
}

/** The shapes that OCR may give for a word, its own included. */
export function lookAlikesOf(key: string): Set<string> {
  const shape = shapeOf(key);
  const shapes = new Set([shape]);
  if (shape.length < minLetters) return shapes;
  for (const confusion of confusions) {
    const [one = '', other = ''] = confusion.split(' ');
    for (const swapped of [...swapsOf(shape, one, other), ...swapsOf(shape, other, one)]) shapes.add(swapped);
  }
  return shapes;
}

/** The word with one `from` replaced, for each place that has one. */
export function swapsOf(word: string, from: string, to: string): string[] {
  const swaps: string[] = [];
  for (let at = word.indexOf(from); at >= 0; at = word.indexOf(from, at + 1))
    swaps.push(word.slice(0, at) + to + word.slice(at + from.length));
  return swaps;
}
