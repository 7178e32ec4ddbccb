// The character rules of docs/text.md: what a person sees, a search for the plain letters finds.

/** Most text is printable ASCII and Latin-1, which no rule touches and which is always in NFC. */
const needsCare = /[^\t\x20-\x7e\xa1-\xac\xae-\xff]/;

const spaces = /[\n\v\f\r\x85\xa0\u2007\u202f\u2028\u2029]/g;
const hyphens = /[\u2010\u2011]/g;
const invisible =
  /[\0-\x08\x0e-\x1f\x7f-\x9f\xad\u200b\u200e\u200f\u202a-\u202e\u2060\u2066-\u2069\ufeff\ufffe\uffff]/g;
/** Latin ligatures, and the two blocks of Arabic presentation forms. */
const presentationForms = /[\ufb00-\ufb06\ufb50-\ufdff\ufe70-\ufefc]+/g;

/** Applies the rules to text within one line. A stray line end becomes a space, so that words stay apart. */
export function cleanCharacters(text: string): string {
  if (!needsCare.test(text)) return text;
  return text
    .replace(spaces, ' ')
    .replace(hyphens, '-')
    .replace(invisible, '')
    .replace(presentationForms, (forms) => forms.normalize('NFKC'))
    .normalize('NFC');
}
