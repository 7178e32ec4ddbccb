export type { GlyphFont, Glyphs } from '../../layout/glyphs.js';
