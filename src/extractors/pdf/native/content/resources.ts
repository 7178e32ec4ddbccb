import { limits } from '../../../../document/limits.js';
import type { GlyphTexts } from '../../../../layout/glyphs.js';
import type { Dictionary } from '../file/objects.js';
import { isDamage, unlessDamaged } from '../file/pdf-file.js';
import { CompositeFont } from '../fonts/composite-font.js';
import { Font } from '../fonts/font.js';
import { SimpleFont } from '../fonts/simple-font.js';

/** The fonts of a document, each read once. */
export class Fonts {
  private readonly known = new Map<Dictionary, Font | null>();

  constructor(private readonly texts: GlyphTexts) {}

  /** Null for a font that is damaged. */
  of(dictionary: Dictionary): Font | null {
    let font = this.known.get(dictionary);
    if (font === undefined)
      this.known.set(dictionary, (font = unlessDamaged(() => this.read(dictionary)) ?? null));
    return font;
  }

  private read(dictionary: Dictionary): Font {
    const isComposite = dictionary.name('Subtype') === 'Type0';
    const typeface = isComposite ? new CompositeFont(dictionary) : new SimpleFont(dictionary);
    return new Font(dictionary, typeface, this.texts);
  }
}

/**
 * What the names in a content stream stand for (ISO 32000-1, §7.8.3). A look-up gives null for a resource
 * that is lost or damaged, and undefined for a name that is not listed.
 */
export class Resources {
  private readonly namedFonts = new Map<string, Font>();

  /** `owner` is a page, a form XObject or the interactive form. Old forms rely on the resources of `outer`. */
  constructor(
    private readonly owner: Dictionary | undefined,
    private readonly fonts: Fonts,
    private readonly outer?: Resources,
  ) {}

  font(name: string): Font | null | undefined {
    const known = this.namedFonts.get(name);
    if (known) return known;
    const dictionary = this.find('Font', name);
    const font = dictionary && this.fonts.of(dictionary);
    if (font) this.namedFonts.set(name, font);
    return font;
  }

  find(category: string, name: string): Dictionary | null | undefined {
    // A page's own resources should replace those of the page tree, but viewers look in both.
    let { owner } = this;
    try {
      for (let depth = 0; owner && depth < limits.maxNesting; depth++, owner = owner.dictionary('Parent')) {
        const resources = owner.dictionary('Resources') ?? owner.dictionary('DR');
        const group = resources?.dictionary(category);
        if (group?.entries.has(name)) return group.dictionary(name) ?? null;
        if (owner.isLost('Resources') || resources?.isLost(category)) return null;
      }
    } catch (error) {
      if (isDamage(error)) return null;
      throw error;
    }
    return this.outer?.find(category, name);
  }
}
