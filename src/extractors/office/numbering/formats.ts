// Formats carry the names of ST_NumberFormat (ECMA-376 5th edition, part 1, §17.18.59).

type Formatter = (value: number) => string;

/** Letters and Roman numerals grow with the value, so a huge one is written in digits. */
const maxSpelledValue = 32_767;

/** `value` as a list shows it. An unknown format, or a value that the format cannot show, gives digits. */
export function formatNumber(value: number, format: string): string {
  if (format === 'none' || format === 'bullet') return '';
  const padding = paddedDigits.get(format);
  if (padding && value >= 0) return String(value).padStart(padding, '0');
  const formatter = formatters.get(format);
  return formatter && value >= 1 && value <= maxSpelledValue ? formatter(value) : String(value);
}

/** In the order of their codes (MSONFC, [MS-OSHARED] §2.2.1.3). */
const formatsByNfc =
  `decimal upperRoman lowerRoman upperLetter lowerLetter ordinal cardinalText ordinalText hex
  chicago ideographDigital japaneseCounting aiueo iroha decimalFullWidth decimalHalfWidth japaneseLegal
  japaneseDigitalTenThousand decimalEnclosedCircle decimalFullWidth2 aiueoFullWidth irohaFullWidth decimalZero
  bullet ganada chosung decimalEnclosedFullstop decimalEnclosedParen decimalEnclosedCircleChinese
  ideographEnclosedCircle ideographTraditional ideographZodiac ideographZodiacTraditional taiwaneseCounting
  ideographLegalTraditional taiwaneseCountingThousand taiwaneseDigital chineseCounting chineseLegalSimplified
  chineseCountingThousand decimal koreanDigital koreanCounting koreanLegal koreanDigital2 hebrew1 arabicAlpha
  hebrew2 arabicAbjad hindiVowels hindiConsonants hindiNumbers hindiCounting thaiLetters thaiNumbers
  thaiCounting vietnameseCounting numberInDash russianLower russianUpper`.split(/\s+/);

const nfcNone = 0xff;

/** The format that DOC's `nfc` and RTF's `\levelnfc` name by number. */
export function formatOfNfc(nfc: number): string {
  return nfc === nfcNone ? 'none' : (formatsByNfc[nfc] ?? 'decimal');
}

/** The longer ones are Word's custom formats "001, 002", "0001, 0002" and so on. */
const paddedDigits = new Map([
  ['decimalZero', 2],
  ['decimalZero3', 3],
  ['decimalZero4', 4],
  ['decimalZero5', 5],
]);

/** As in Word, whose letters end at the thirtieth `z`. */
const maxRepeats = 30;

/** a … z, aa, bb, cc */
function repeating(letters: string): Formatter {
  return (value) => {
    const repeats = Math.ceil(value / letters.length);
    return repeats > maxRepeats ? String(value) : cycling(letters)(value).repeat(repeats);
  };
}

/** a … z, aa, ab, ac */
function sequence(letters: string): Formatter {
  return (value) => {
    let text = '';
    for (let rest = value; rest > 0; rest = Math.floor((rest - 1) / letters.length)) {
      text = letters.charAt((rest - 1) % letters.length) + text;
    }
    return text;
  };
}

/** Starts again after the last letter. */
function cycling(letters: string): Formatter {
  return (value) => letters.charAt((value - 1) % letters.length);
}

/** Goes on in digits after the last sign. */
function fixed(signs: string): Formatter {
  return (value) => signs[value - 1] ?? String(value);
}

function positional(digits: string): Formatter {
  return (value) => String(value).replace(/\d/g, (digit) => digits.charAt(Number(digit)));
}

function range(first: string, count: number): string {
  return String.fromCharCode(...Array.from({ length: count }, (_, index) => first.charCodeAt(0) + index));
}

/** Writes each decimal place with the sign that `places` has for its digit, units first in the table. */
function additive(places: string[], thousand?: string): Formatter {
  const signs = places.map((place) => ['', ...place.split(' ')]);
  return (value) => {
    if (value >= 1000 && !thousand) return String(value);
    const parts = signs.map((place, power) => place[Math.floor(value / 10 ** power) % 10]);
    return (thousand ?? '').repeat(Math.floor(value / 1000)) + parts.reverse().join('');
  };
}

const roman = additive(
  ['I II III IV V VI VII VIII IX', 'X XX XXX XL L LX LXX LXXX XC', 'C CC CCC CD D DC DCC DCCC CM'],
  'M',
);

const hebrewSum = additive(['א ב ג ד ה ו ז ח ט', 'י כ ל מ נ ס ע פ צ', 'ק ר ש ת תק תר תש תת תתק']);

/** 15 and 16 are written 9+6 and 9+7, so as not to spell a name of God. */
const hebrew: Formatter = (value) => hebrewSum(value).replace(/יה$/, 'טו').replace(/יו$/, 'טז');

/** After the last letter, that letter stands in front once for each round. */
function hebrewLetters(value: number): string {
  const letters = 'אבגדהוזחטיכלמנסעפצקרשת';
  const rounds = Math.floor((value - 1) / letters.length);
  return rounds > maxRepeats ? String(value) : 'ת'.repeat(rounds) + cycling(letters)(value);
}

type CountingStyle = 'japanese' | 'chinese' | 'legal';

/** 二十一: each digit with the sign of its place. `places` are those of 10, 100, 1,000 and 10,000. */
function counting(digits: string, places: string, style: CountingStyle): Formatter {
  return (value) => {
    const numerals = [...String(value)].map(Number);
    let text = '';
    for (const [index, digit] of numerals.entries()) {
      const power = numerals.length - 1 - index;
      if (digit === 0) continue;
      if (style !== 'japanese' && numerals[index - 1] === 0) text += digits.charAt(0);
      const omitsOne =
        style === 'japanese' ? power > 0 && power < 4 : style === 'chinese' && power === 1 && index === 0;
      if (digit !== 1 || !omitsOne) text += digits.charAt(digit);
      text += places.charAt(power - 1);
    }
    return text;
  };
}

const smallNumbers = `zero one two three four five six seven eight nine ten eleven twelve thirteen fourteen
  fifteen sixteen seventeen eighteen nineteen`.split(/\s+/);
const tens = 'twenty thirty forty fifty sixty seventy eighty ninety'.split(' ');
const irregularOrdinals = new Map([
  ['one', 'first'],
  ['two', 'second'],
  ['three', 'third'],
  ['five', 'fifth'],
  ['eight', 'eighth'],
  ['nine', 'ninth'],
  ['twelve', 'twelfth'],
]);

function inWords(value: number): string {
  const joined = (head: string, joint: string, rest: number): string =>
    rest === 0 ? head : head + joint + inWords(rest);
  if (value >= 1000) return joined(`${inWords(Math.floor(value / 1000))} thousand`, ' ', value % 1000);
  if (value >= 100) return joined(`${inWords(Math.floor(value / 100))} hundred`, ' ', value % 100);
  if (value >= 20) return joined(tens[Math.floor(value / 10) - 2] ?? '', '-', value % 10);
  return smallNumbers[value] ?? '';
}

function ordinalInWords(value: number): string {
  const ordinalOf = (word: string): string => irregularOrdinals.get(word) ?? `${word.replace(/y$/, 'ie')}th`;
  return inWords(value).replace(/[a-z]+$/, ordinalOf);
}

function ordinal(value: number): string {
  const isTeen = Math.floor(value / 10) % 10 === 1;
  return `${value}${isTeen ? 'th' : (['th', 'st', 'nd', 'rd'][value % 10] ?? 'th')}`;
}

function capitalized(text: string): string {
  return text.charAt(0).toUpperCase() + text.slice(1);
}

const latin = range('a', 26);
const russian = 'абвгдежзиклмнопрстуфхцчшщыэюя';
const greek = 'αβγδεζηθικλμνξοπρστυφχψω';
const ideographDigits = '〇一二三四五六七八九';
const koreanDigits = '영일이삼사오육칠팔구';
const heavenlyStems = '甲乙丙丁戊己庚辛壬癸';
const earthlyBranches = '子丑寅卯辰巳午未申酉戌亥';
const chinese = counting(ideographDigits, '十百千万', 'chinese');
const chineseBelowHundred: Formatter = (value) =>
  (value < 100 ? chinese : positional(ideographDigits))(value);
const koreanNative = additive([
  '하나 둘 셋 넷 다섯 여섯 일곱 여덟 아홉',
  '열 스물 서른 마흔 쉰 예순 일흔 여든 아흔',
]);
const korean = counting(koreanDigits, '십백천만', 'japanese');

const formatters = new Map<string, Formatter>(
  Object.entries({
    upperRoman: roman,
    lowerRoman: (value) => roman(value).toLowerCase(),
    upperLetter: repeating(latin.toUpperCase()),
    lowerLetter: repeating(latin),
    ordinal,
    cardinalText: (value) => capitalized(inWords(value)),
    ordinalText: (value) => capitalized(ordinalInWords(value)),
    hex: (value) => value.toString(16).toUpperCase(),
    chicago: repeating('*†‡§'),
    numberInDash: (value) => `- ${value} -`,
    decimalFullWidth: positional(range('０', 10)),
    decimalFullWidth2: positional(range('０', 10)),
    decimalEnclosedCircle: fixed(range('①', 20)),
    decimalEnclosedCircleChinese: fixed(range('①', 10)),
    decimalEnclosedFullstop: fixed(range('⒈', 20)),
    decimalEnclosedParen: fixed(range('⑴', 20)),
    ideographEnclosedCircle: fixed(range('㈠', 10)),
    ideographDigital: positional(ideographDigits),
    ideographTraditional: fixed(heavenlyStems),
    ideographZodiac: fixed(earthlyBranches),
    ideographZodiacTraditional: (value) => cycling(heavenlyStems)(value) + cycling(earthlyBranches)(value),
    ideographLegalTraditional: counting('零壹貳參肆伍陸柒捌玖', '拾佰仟萬', 'legal'),
    chineseCounting: chineseBelowHundred,
    chineseCountingThousand: chinese,
    chineseLegalSimplified: counting('零壹贰叁肆伍陆柒捌玖', '拾佰仟万', 'legal'),
    taiwaneseCounting: chineseBelowHundred,
    taiwaneseCountingThousand: counting('零一二三四五六七八九', '十百千萬', 'chinese'),
    taiwaneseDigital: positional('○一二三四五六七八九'),
    japaneseCounting: counting(ideographDigits, '十百千万', 'japanese'),
    japaneseLegal: counting('〇壱弐参四伍六七八九', '拾百阡萬', 'legal'),
    japaneseDigitalTenThousand: positional(ideographDigits),
    aiueo: cycling(`${range('ｱ', 44)}ｦﾝ`),
    aiueoFullWidth: cycling(
      'アイウエオカキクケコサシスセソタチツテトナニヌネノハヒフヘホマミムメモヤユヨラリルレロワヲン',
    ),
    iroha: cycling('ｲﾛﾊﾆﾎﾍﾄﾁﾘﾇﾙｦﾜｶﾖﾀﾚｿﾂﾈﾅﾗﾑｳヰﾉｵｸﾔﾏｹﾌｺｴﾃｱｻｷﾕﾒﾐｼヱﾋﾓｾｽﾝ'),
    irohaFullWidth: cycling(
      'イロハニホヘトチリヌルヲワカヨタレソツネナラムウヰノオクヤマケフコエテアサキユメミシヱヒモセスン',
    ),
    ganada: cycling('가나다라마바사아자차카타파하'),
    chosung: cycling('ㄱㄴㄷㄹㅁㅂㅅㅇㅈㅊㅋㅌㅍㅎ'),
    koreanDigital: positional(koreanDigits),
    koreanDigital2: positional('零一二三四五六七八九'),
    koreanCounting: korean,
    koreanLegal: (value) => (value < 100 ? koreanNative : korean)(value),
    hebrew1: hebrew,
    hebrew2: hebrewLetters,
    arabicAlpha: repeating('أبتثجحخدذرزسشصضطظعغفقكلمنهوي'),
    arabicAbjad: repeating('أبجدهوزحطيكلمنسعفصقرشتثخذضظغ'),
    // The standard's names for these two are the wrong way round, and Word follows it.
    hindiVowels: repeating(range('क', 37)),
    hindiConsonants: repeating(range('अ', 16)),
    hindiNumbers: positional(range('०', 10)),
    thaiLetters: repeating('กขคงจฉชซฌญฎฏฐฑฒณดตถทธนบปผฝพฟภมยรลวศษสหฬอฮ'),
    thaiNumbers: positional(range('๐', 10)),
    russianLower: repeating(russian),
    russianUpper: repeating(russian.toUpperCase()),

    // Not in ST_NumberFormat: ODF, HTML and Word's custom formats have these.
    lowerLetterSequence: sequence(latin),
    upperLetterSequence: sequence(latin.toUpperCase()),
    lowerGreek: sequence(greek),
    upperGreek: sequence(greek.toUpperCase()),
    arabicIndic: positional(range('٠', 10)),
    persian: positional(range('۰', 10)),
  } satisfies Record<string, Formatter>),
);

/**
 * The format that begins like `sample`: `a` or `I` of HTML and ODF, or `001, 002, 003, ...` of ODF and
 * of Word's custom formats. Latin letters give the formats that go on `aa, bb`.
 */
export function formatOfSample(sample: string): string {
  const values = sample.split(',').map((value) => value.trim());
  const shown = values.filter((value) => value !== '...' && value !== '..').slice(0, 3);
  const candidates = ['decimal', ...paddedDigits.keys(), ...formatters.keys()];
  const beginsWith = (start: string[]): string | undefined =>
    candidates.find((format) => start.every((text, index) => formatNumber(index + 1, format) === text));
  return beginsWith(shown) ?? beginsWith(shown.slice(0, 1)) ?? 'decimal';
}
