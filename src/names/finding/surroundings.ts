// The words around a likely surname. They are decoded only if a closer look needs them.
import type { Span } from '../../search/query.js';
import { Matcher, type Match } from '../matching/matcher.js';
import type { Leniency } from '../matching/same-words.js';
import { isDoubt } from '../matching/verdicts.js';
import { Wording } from '../matching/wording.js';
import { twoPlainWords } from '../spelling/spellings.js';
import { isSingleLetter, wordsOf, type Word } from '../spelling/words.js';
import type { Finding } from './findings.js';
import { nameOfSought, type Sought } from './name-index.js';

/** Where a text has no spaces, this much of it holds any name. */
const maxContextBytes = 512;
const space = 0x20;
const fullStop = 0x2e;
/** Bytes beside which a name needs no closer look. */
const plainEdges = new Set(Buffer.from(' \t\r\n\f,;:()"'));

export class Surroundings {
  private decoded?: { passage: string; wording: Wording; surnameAt: number };

  constructor(
    private readonly text: Buffer,
    private readonly surnameEnd: number,
    private readonly span: Span,
  ) {}

  match(sought: Sought, leniency: Leniency): Finding | undefined {
    const plain = this.plainMatch(sought);
    if (plain) return plain;
    const { wording, surnameAt } = this.decode();
    const match = new Matcher(wording, nameOfSought(sought), leniency).around(surnameAt);
    if (!match || !sought.doubt) return match && this.findingOf(sought, match);

    // A second doubt is one too many. `Ana García` is no hit in `Ana García López`.
    const { first, last, verdict } = match;
    if (isDoubt(verdict) && !(sought.doubt === 'script' && verdict === 'slip')) return undefined;
    const isWhole = verdict === 'exact' && !wording.precedesName(last) && !wording.followsName(first);
    if (sought.doubt === 'shortened' && !isWhole) return undefined;
    return this.findingOf(sought, { first, last, verdict: sought.doubt });
  }

  surnameAlone(sought: Sought): Finding | undefined {
    const { wording, surnameAt } = this.decode();
    const match = new Matcher(wording, nameOfSought(sought), {}).loose.surnameAlone(surnameAt);
    return match && this.findingOf(sought, match);
  }

  /** The commonest case by far, at a twentieth of the cost: the text has the very bytes of a name of two words. */
  private plainMatch(sought: Sought): Finding | undefined {
    const { text, surnameEnd: end } = this;
    const start = end - sought.text.length;
    if (sought.doubt || start < 0 || !twoPlainWords.test(sought.text)) return undefined;
    const hasPlainEdges =
      plainEdges.has(text[start - 1] ?? space) &&
      (plainEdges.has(text[end] ?? space) || text[end] === fullStop);
    const isSame = text.toString('latin1', start, end) === sought.text;
    return hasPlainEdges && isSame ? { sought, verdict: 'exact', start, end } : undefined;
  }

  private decode(): NonNullable<Surroundings['decoded']> {
    if (!this.decoded) {
      const { text, span } = this;
      const passage = text.toString('utf8', span.start, span.end);
      const surnameEnd = text.toString('utf8', span.start, this.surnameEnd).length;
      const words = wordsOf(passage);
      const surnameAt = words.findLastIndex((word) => word.start < surnameEnd);
      this.decoded = { passage, wording: new Wording(words), surnameAt };
    }
    return this.decoded;
  }

  private findingOf(sought: Sought, match: Match): Finding {
    const { passage, wording } = this.decode();
    const [first, last] = [wording.words[match.first], wording.words[match.last]] as [Word, Word];
    const offsetOf = (place: number): number => this.span.start + Buffer.byteLength(passage.slice(0, place));
    const end = offsetOf(last.start + last.text.length);
    const hasOwnStop = isSingleLetter(last) && this.text[end] === fullStop;
    return { sought, verdict: match.verdict, start: offsetOf(first.start), end: hasOwnStop ? end + 1 : end };
  }
}

/** The offset of a character that lies some words further in a direction. */
export function edgeOfContext(text: Buffer, offset: number, direction: 1 | -1, wordCount: number): number {
  let [at, gaps, letterBytes] = [offset, 0, 0];
  for (; at + direction >= 0 && at + direction <= text.length; at += direction) {
    if ((text[at] ?? 0) <= space) continue;
    letterBytes += 1;
    if ((text[at + direction] ?? 0) <= space) gaps += 1;
    if (gaps > wordCount + 1 || letterBytes > maxContextBytes) break;
  }
  while (at > 0 && ((text[at] ?? 0) & 0xc0) === 0x80) at -= 1;
  return at;
}
