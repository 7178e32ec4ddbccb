// Bullets and numbers in the text of PowerPoint's shapes.
import { bullet, type Block, type Inline } from '../../../document/model.js';
import { formatNumber } from '../numbering/formats.js';
import { isBlank } from './deck.js';

export interface AutoNumber {
  /** A value of ST_TextAutonumberScheme (ECMA-376 5th edition, part 1, §20.1.10.61), such as `alphaLcParenR`. */
  scheme: string;
  start: number;
}

export type Marker = 'none' | 'bullet' | AutoNumber;

/** By the start of a scheme's name. All others count in digits. */
const formats = Object.entries({
  alphaLc: 'lowerLetter',
  alphaUc: 'upperLetter',
  romanLc: 'lowerRoman',
  romanUc: 'upperRoman',
  circleNum: 'decimalEnclosedCircle',
  arabicDb: 'decimalFullWidth',
  arabic1: 'arabicAlpha',
  arabic2: 'arabicAbjad',
  hebrew2: 'hebrew2',
  ea1Ch: 'chineseCounting',
  ea1Jpn: 'japaneseCounting',
  thaiAlpha: 'thaiLetters',
  thaiNum: 'thaiNumbers',
  hindiAlpha1: 'hindiConsonants',
  hindiAlpha: 'hindiVowels',
  hindiNum: 'hindiNumbers',
});

/** By the end of a scheme's name. */
const templates = Object.entries({ ParenBoth: '(#)', ParenR: '#)', Period: '#.', Minus: '#-' });

/** Collects the paragraphs of one shape or cell. */
export class BulletedText {
  readonly blocks: Block[] = [];
  /** The latest number of each level, while its run of numbered paragraphs lasts. */
  private readonly counts: (AutoNumber & { value: number })[] = [];

  /** An empty paragraph shows no marker and takes no number. 0 is the top level. */
  add(content: Inline[], levelIndex: number, marker: Marker): void {
    if (content.every(isBlank)) return;
    const label = this.nextLabel(levelIndex, marker);
    this.blocks.push(
      label === ''
        ? { kind: 'paragraph', content }
        : { kind: 'listItem', level: levelIndex + 1, label, content },
    );
  }

  private nextLabel(levelIndex: number, marker: Marker): string {
    const previous = this.counts[levelIndex];
    this.counts.length = levelIndex;
    if (marker === 'none') return '';
    if (marker === 'bullet') return bullet;
    const { scheme, start } = marker;
    const value = previous?.scheme === scheme && previous.start === start ? previous.value + 1 : start;
    this.counts[levelIndex] = { scheme, start, value };
    const format = formats.find(([name]) => scheme.startsWith(name))?.[1] ?? 'decimal';
    const template = templates.find(([name]) => scheme.endsWith(name))?.[1] ?? '#';
    return template.replace('#', formatNumber(value, format));
  }
}
