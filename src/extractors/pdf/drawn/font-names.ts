// What the name of a font says about it. Names come without the tag of a subset.

export function withoutSubsetTag(name: string): string {
  return name.replace(/^[A-Z]{6}\+/, '');
}

export const boldName = /bold|black|heavy|demi|-medi(?:ital)?$|^(?:cm|sf|ec)(?:ss)?bx/i;

/** The short names are those of TeX's and MathType's fonts. */
export const symbolsName =
  /symbol|dings|dingbat|math|icon|awesome|ornament|barcode|^esri|^(?:cm(?:ex|b?sy|mi)|ms[ab]m|[tp]x(?:sy|ex)|mt-?(?:ex|sy)|l(?:ine|circle)w?10|xy|wasy|stmary)/i;
