import type { Inline } from './model.js';

const anyCharacter = /^./s;

/** Adds to a paragraph's content. Text joins the text before it, and a link the same link before it. */
export function appendInline(content: Inline[], inline: Inline, linkTarget?: string): void {
  const inlines = linkTarget === undefined ? content : contentOfLink(content, linkTarget);
  const last = inlines.at(-1);
  if (inline.kind === 'text' && last?.kind === 'text') last.text += inline.text;
  else inlines.push(inline);
}

function contentOfLink(content: Inline[], target: string): Inline[] {
  const last = content.at(-1);
  if (last?.kind === 'link' && last.target === target) return last.content;
  const linked: Inline[] = [];
  content.push({ kind: 'link', target, content: linked });
  return linked;
}

/**
 * The content of most paragraphs, in as few objects as can be, since the garbage collector copies all that a
 * document keeps. An array that is pushed to has room for 17, and a string that was added to is a tree of its pieces.
 */
export function onlyText(text: string): Inline[] {
  // A pattern makes V8 join the pieces.
  return anyCharacter.test(text) ? [{ kind: 'text', text }] : [];
}
