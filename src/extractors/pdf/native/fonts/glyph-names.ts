// From a glyph's name to its text, after the Adobe Glyph List Specification, §2.
import { listedCodePoint } from '../tables.js';

const maxCodePoint = 0x10ffff;
/** The list gives private code points to variants such as `Asmall` and `oneoldstyle`; people search for the plain letter. */
const variantSuffix = /(?:small|oldstyle|superior|inferior|fitted|serif|sans)$/;

/** Common names in TeX's mathematical fonts that the list lacks. */
const texSymbols = new Map(
  Object.entries({
    ...{ lscript: 'ℓ', epsilon1: 'ϵ', pi1: 'ϖ', rho1: 'ϱ', dotlessj: 'ȷ', planckover2pi1: 'ℏ', star: '⋆' },
    ...{ lessmuch: '≪', greatermuch: '≫', similarequal: '≃', follows: '≻', defines: '≜', owner: '∋' },
    ...{ floorleft: '⌊', floorright: '⌋', ceilingleft: '⌈', ceilingright: '⌉', latticetop: '⊤' },
    ...{ angbracketleft: '⟨', angbracketright: '⟩', turnstileleft: '⊢', turnstileright: '⊣' },
    ...{
      square: '□',
      squaresolid: '■',
      triangle: '△',
      triangleleft: '◁',
      triangleright: '▷',
      diamondmath: '⋄',
    },
    ...{ trianglerightsld: '▶', triangleleftsld: '◀', check: '✓', circledot: '⊙', notexistential: '∄' },
    ...{ negationslash: '\u0338', vector: '\u20d7', slurbelow: '⌣', slurabove: '⌢' },
    // The bar at the tail of an arrow, which is a glyph of its own.
    mapsto: '',
  }),
);

export function isPrivateUse(text: string): boolean {
  const unit = text.charCodeAt(0);
  return unit >= 0xe000 && unit <= 0xf8ff;
}

/** `a.sc` is "a", `f_i` is "fi", and `uni0416` is "Ж". */
export function textOfGlyphName(name: string): string | undefined {
  if (/^[A-Za-z]$/.test(name)) return name;
  const texts = name.split('.', 1)[0]!.split('_').map(textOfComponent);
  return texts.includes(undefined) ? undefined : texts.join('');
}

function textOfComponent(name: string): string | undefined {
  if (/^uni(?:[\dA-Fa-f]{4})+$/.test(name)) {
    return name.slice('uni'.length).replace(/.{4}/g, (hex) => String.fromCharCode(parseInt(hex, 16)));
  }
  const codePoint = /^u[\dA-F]{4,6}$/.test(name) ? parseInt(name.slice(1), 16) : listedCodePoint(name);
  const text = codePoint && codePoint <= maxCodePoint ? String.fromCodePoint(codePoint) : undefined;
  if (text !== undefined && !isPrivateUse(text)) return text;
  const plainName = name.replace(variantSuffix, '');
  const plain = plainName === name ? undefined : listedCodePoint(plainName);
  if (!plain) return text ?? texSymbols.get(name);
  return name.endsWith('small') ? String.fromCodePoint(plain).toLowerCase() : String.fromCodePoint(plain);
}
