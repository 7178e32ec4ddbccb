// Runs of text in PowerPoint's shapes.
import type { Inlines } from '../paragraphs/inlines.js';
import { symbolText, type SymbolFont } from '../symbols.js';

/** A run has one font for its letters, and another for the characters from U+F000 on. */
export function textInFonts(text: string, font?: SymbolFont, fontOfSymbols?: SymbolFont): string {
  const mapped = fontOfSymbols
    ? text.replace(/[\uf020-\uf0ff]+/g, (run) => symbolText(fontOfSymbols, run))
    : text;
  return font ? symbolText(font, mapped) : mapped;
}

/** A vertical tab breaks a line. */
export function appendLines(content: Inlines, text: string, linkTarget?: string, isRaised = false): void {
  for (const [index, line] of text.split(/[\n\v\r]/).entries()) {
    if (index > 0) content.add({ kind: 'lineBreak' });
    content.addText(line, linkTarget, isRaised);
  }
}
