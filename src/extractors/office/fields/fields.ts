// Word's fields, the same in DOCX, DOC and RTF (ECMA-376 5th edition, part 1, §17.16).
import { limits, tooLarge } from '../../../document/limits.js';
import { equationFieldText } from './equation.js';
import { symbolFieldText } from './symbol.js';
import { checkBox } from '../../../document/model.js';

/** The state of a legacy form field: `w:ffData`, `FFData`, `\formfield`. */
export interface FormField {
  checked?: boolean;
  entries?: string[];
  /** Index into `entries`. */
  selected?: number;
}

/** The words of a code, quotes removed. */
function wordsOf(code: string): string[] {
  const words = code.match(/"(?:[^"\\]|\\.)*"?|\\[a-z*@#!]|[^\s"]+/gi) ?? [];
  return words.map((word) =>
    word.startsWith('"') ? word.replace(/^"|"$/g, '').replace(/\\(["\\])/g, '$1') : word,
  );
}

function typeOf(code: string): string {
  return /^\s*([a-z]*)/i.exec(code)?.[1]?.toUpperCase() ?? '';
}

/** Where a HYPERLINK field leads; nothing for any other field. */
export function linkTargetOf(code: string): string | undefined {
  if (typeOf(code) !== 'HYPERLINK') return undefined;
  const words = wordsOf(code);
  let address = '';
  let bookmark = '';
  for (let index = 1; index < words.length; index++) {
    const word = words[index] ?? '';
    if (/^\\l$/i.test(word)) bookmark = words[++index] ?? '';
    else if (/^\\[ot*]$/i.test(word)) index++;
    else if (!/^\\.$/.test(word)) address ||= word;
  }
  return address + (bookmark && `#${bookmark}`) || undefined;
}

/** What a field shows that has no stored result. Word draws some fields from their code alone. */
export function textOfCode(code: string, form: FormField = {}): string {
  switch (typeOf(code)) {
    case 'FORMCHECKBOX':
      return checkBox(form.checked ?? false);
    case 'FORMDROPDOWN':
      return form.entries?.[form.selected ?? 0] ?? '';
    case 'MACROBUTTON':
    case 'GOTOBUTTON':
      return code.replace(/^\s*\S+\s*\S*\s*/, '').trimEnd();
    case 'SYMBOL':
      return symbolFieldText(wordsOf(code));
    case 'EQ':
      return equationFieldText(code.trim().slice('EQ'.length));
    default:
      return '';
  }
}

interface OpenField {
  code: string;
  form?: FormField;
  separated: boolean;
  hasResult: boolean;
  /** Of this field or the nearest one around it. */
  linkTarget?: string;
}

/**
 * The fields that are open at a point of one story. Report each begin, separator and end, and pass all
 * text through `take`. The result of a field within another's code becomes part of that code.
 */
export class FieldStack {
  private readonly open: OpenField[] = [];
  /** Those of `open` that have not reached their separator. */
  private readonly unseparated: OpenField[] = [];

  /** Whether text at this point is code, and so not shown. */
  get inCode(): boolean {
    return this.unseparated.length > 0;
  }

  /** Where text at this point links to. */
  get linkTarget(): string | undefined {
    return this.open.at(-1)?.linkTarget;
  }

  begin(form?: FormField): void {
    if (this.open.length >= limits.maxNesting) throw tooLarge('maxNesting');
    const field = { code: '', form, separated: false, hasResult: false, linkTarget: this.linkTarget };
    this.open.push(field);
    this.unseparated.push(field);
  }

  /** For formats that give the form's state after the field has begun. */
  setForm(form: FormField): void {
    const field = this.open.at(-1);
    if (field) field.form = form;
  }

  /** Returns `text` if it is shown, and an empty string if it is code. */
  take(text: string): string {
    const innermost = this.open.at(-1);
    if (!innermost) return text;
    if (innermost.separated && text.trim() !== '') innermost.hasResult = true;
    const coded = this.unseparated.at(-1);
    if (!coded) return text;
    coded.code += text;
    return '';
  }

  separate(): void {
    const field = this.open.at(-1);
    if (!field || field.separated) return;
    field.separated = true;
    field.linkTarget = linkTargetOf(field.code) ?? field.linkTarget;
    this.unseparated.pop();
  }

  /**
   * Returns the text to show here for a field without a result, such as a check box; mostly none.
   * `numberOf` is asked for that of a field which numbers paragraphs.
   */
  end(numberOf?: (words: string[]) => string): string {
    const field = this.open.pop();
    if (!field) return '';
    if (!field.separated) this.unseparated.pop();
    if (field.hasResult) return '';
    const isNumber = numberOf && !this.inCode && /^(?:AUTONUM(?:LGL|OUT)?|LISTNUM)$/.test(typeOf(field.code));
    return this.take(isNumber ? numberOf(wordsOf(field.code)) : textOfCode(field.code, field.form));
  }
}
