/** Well within ripgrep's limit on the nesting of groups. */
const maxSharedBranchings = 24;

/**
 * One pattern for many words, each of which is a list of pieces of pattern. They share the start that they have
 * in common, which keeps a list of thousands quick, and the longer of "Ann" and "Ann Lee" is preferred.
 */
export function anyOf(words: string[][], index = 0, branchings = 0): string {
  let shared = '';
  let at = index;
  const [first = []] = words;
  for (; at < first.length && words.every((word) => word[at] === first[at]); at += 1) shared += first[at];

  const byPiece = new Map<string | number, string[][]>();
  for (const [position, word] of words.entries()) {
    if (at >= word.length) continue;
    const key = branchings < maxSharedBranchings ? (word[at] ?? '') : position;
    const group = byPiece.get(key) ?? [];
    byPiece.set(key, group);
    group.push(word);
  }
  const branches = [...byPiece.values()].map((group) => anyOf(group, at, branchings + 1));
  if (words.some((word) => at >= word.length)) branches.push('');
  return byPiece.size === 0 ? shared : `${shared}(?:${branches.join('|')})`;
}
