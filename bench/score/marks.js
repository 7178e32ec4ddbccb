// Judges one text against what is expected of it. Each mark is a share from 0 to 1.

/** Thai, Japanese, Chinese and Korean count by the character. */
const unspaced = '\\u0e00-\\u0e7f\\u3040-\\u30ff\\u3400-\\u9fff\\uac00-\\ud7af';
const letter = '[\\p{L}\\p{Nl}\\p{No}]';
const word = new RegExp(`[${unspaced}]|(?:(?![${unspaced}])${letter}){2,}|\\p{Nd}{3,}`, 'gu');
const letters = new RegExp(`${letter}+`, 'gu');
const hyphenInWord = new RegExp(
  `(?<=${letter}|_)[-\\u2010\\u2011\\xad][\\s\\x1c-\\x1f\\x85]*(?=${letter}|_)`,
  'gu',
);
const unseen = /[\u064b-\u0652\xad\u200b-\u200f\u2060\ufeff]/g;
const untidy = /[\0-\x08\x0b\r\x0e-\x1f\x7f\xad\ufeff\ufffe\uffff\ufb00-\ufb06]/;
const phraseWords = 5;
const minWholeShare = 0.99;

/** Lower case, but for the two letters that Unicode's case folding treats otherwise. */
function folded(text) {
  return text.normalize('NFKC').toLowerCase().replaceAll('ß', 'ss').replaceAll('ς', 'σ');
}

function wordCountsOf(text) {
  const counts = new Map();
  for (const each of folded(text).replace(hyphenInWord, '').replace(unseen, '').match(word) ?? [])
    counts.set(each, (counts.get(each) ?? 0) + 1);
  return counts;
}

function phrasesOf(text) {
  const words = folded(text).match(letters) ?? [];
  return words.slice(phraseWords - 1).map((_, start) => words.slice(start, start + phraseWords).join(' '));
}

function sumOf(numbers) {
  return numbers.reduce((sum, number) => sum + number, 0);
}

function judgeWords({ words, allowed, phrases }, text) {
  const counts = wordCountsOf(text.replaceAll('[comment] ', ''));
  const missing = words.filter((each) => !counts.has(each));
  const extra = [...counts]
    .map(([each, count]) => [each, count - (Object.hasOwn(allowed, each) ? allowed[each] : 0)])
    .filter(([, count]) => count > 0)
    .sort(([, a], [, b]) => b - a);
  const found = 1 - missing.length / words.length;
  const marks = { read: Number(counts.size > 0), found, whole: Number(found >= minWholeShare) };
  if (counts.size > 0) marks.clean = 1 - sumOf(extra.map(([, count]) => count)) / sumOf([...counts.values()]);
  const notes = { missing, extra: extra.map(([each, count]) => `${each}x${count}`) };
  if (!phrases?.length) return { marks, notes };

  const anywhere = new Set(phrasesOf(text));
  const onALine = new Set(text.split('\n').flatMap(phrasesOf));
  const broken = phrases.filter((phrase) => !onALine.has(phrase));
  marks.order = phrases.filter((phrase) => anywhere.has(phrase)).length / phrases.length;
  marks.greppable = 1 - broken.length / phrases.length;
  return { marks, notes: { ...notes, 'phrases not on one line': broken } };
}

function judgeCase(expected, text, gaps) {
  const { file, gap = false, once = [], never = [], in_order: inOrder = [] } = expected;
  const quoted = JSON.stringify;
  const faults = [];
  if (gaps && gaps.has(file) !== gap) faults.push(gap ? 'must be a gap' : 'must be no gap');
  if ('text' in expected && text !== expected.text)
    faults.push(`wanted ${quoted(expected.text)}, got ${quoted(text)}`);
  for (const wanted of once) {
    const count = text.split(wanted).length - 1;
    if (count !== 1) faults.push(`wanted once, got ${count} times: ${quoted(wanted)}`);
  }
  for (const unwanted of never) if (text.includes(unwanted)) faults.push(`not wanted: ${quoted(unwanted)}`);
  const places = inOrder.map((wanted) => text.indexOf(wanted));
  if (places.some((place, index) => place < (places[index - 1] ?? 0)))
    faults.push(`wanted in this order: ${quoted(inOrder)}`);
  return { marks: { right: Number(faults.length === 0) }, notes: { faults } };
}

/** `gaps`, if given, holds the paths of the files that textmill names as gaps. */
export function judge(expected, text, gaps) {
  const { marks, notes } = expected.words ? judgeWords(expected, text) : judgeCase(expected, text, gaps);
  return { marks: { ...marks, tidy: Number(!untidy.test(text) && text === text.normalize('NFC')) }, notes };
}
