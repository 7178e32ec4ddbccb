// The character rules of docs/text.md: what a person sees, a search for the plain letters finds.

/** Most text has only these letters and signs, which no rule touches and which are always in NFC. */
const needsCare =
  /[^\t\x20-\x7e\xa1-\xac\xae-\u02ff\u0391-\u03ce\u0400-\u0482\u2012-\u2027\u20ac\u2122\u4e00-\u9fff]/;

const spaces = /[\n\v\f\r\x85\xa0\u2007\u202f\u2028\u2029]/g;
const hyphens = /[\u2010\u2011]/g;
const invisible =
  /[\0-\x08\x0e-\x1f\x7f-\x9f\xad\u200b\u200e\u200f\u202a-\u202e\u2060\u2066-\u2069\ufeff\ufffe\uffff]/g;
/** Kangxi radicals, Latin ligatures, and the two blocks of Arabic presentation forms. */
const presentationForms = /[\u2f00-\u2fd5\ufb00-\ufb06\ufb50-\ufdff\ufe70-\ufefc]+/g;

/** No normal form maps the CJK Radicals Supplement. Their look-alikes are Unicode 15's Equivalent_Unified_Ideograph. */
const supplementaryRadicals = /[\u2e80-\u2ef3]/g;
const firstRadical = 0x2e80;
const ideographsOfRadicals = Array.from(
  '⺀厂乛乚乙亻冂𠘨刀刂卜㔾小小兀尣尢𡯂巳幺彑𫜹忄心扌攵⺚旡日月歺母民氵氺灬爫爫丬牛' +
    '犭王𤴔目示礻𥫗糹纟罓罒㓁冗𦉫羊𦍌𦍋耂肀聿肉𦥑艹艹艹虎衤覀西见角𧢲讠贝𧾷车辶辶辶邑' +
    '钅長镸长门𨸏阝雨青韦页风飞食𩙿飠饣𩠐马骨鬼鱼鸟卤麦黄黾斉齐歯齿竜龙龜亀龟',
);

/** Applies the rules to text within one line. A stray line end becomes a space, so that words stay apart. */
export function cleanCharacters(text: string): string {
  if (!needsCare.test(text)) return text;
  return text
    .replace(spaces, ' ')
    .replace(hyphens, '-')
    .replace(invisible, '')
    .replace(presentationForms, (forms) => forms.normalize('NFKC'))
    .replace(supplementaryRadicals, (radical) => ideographsOfRadicals[radical.charCodeAt(0) - firstRadical]!)
    .normalize('NFC');
}
