// What OCR has to say of a picture besides its words, and the warnings that a file gets for it.
import { ConversionError, messageOf, type Warning } from '../document/errors.js';
import { pagesPhrase } from '../document/pages-phrase.js';

/** The message is `problem`, the place, and `remedy`. Pages with equal findings share one warning. */
export interface Finding {
  code: 'needs_ocr' | 'doubtful_text';
  problem: string;
  remedy: string;
}

export function unread(remedy: string): Finding {
  return { code: 'needs_ocr', problem: 'OCR is needed to read', remedy };
}

export const switchedOff = unread('It is switched off: convert with --ocr auto.');

export function failed(error: unknown): Finding {
  if (error instanceof ConversionError) return unread(error.message);
  const cause = messageOf(error).split('\n')[0];
  return unread(`It failed (${cause}). Check that the picture opens in another program.`);
}

/** Where the file has no pages to name, the warnings speak of a picture. */
export function warningsOf(findings: (Finding & { page: number })[], hasPages: boolean): Warning[] {
  const groups = new Map<string, { finding: Finding; pages: Set<number> }>();
  for (const finding of findings) {
    const key = finding.problem + finding.remedy;
    if (!groups.has(key)) groups.set(key, { finding, pages: new Set() });
    groups.get(key)!.pages.add(finding.page);
  }
  return [...groups.values()].map((group) => {
    const { code, problem, remedy } = group.finding;
    const pages = [...group.pages].sort((a, b) => a - b);
    return { code, message: `${problem} ${hasPages ? pagesPhrase(pages) : 'a picture'}. ${remedy}`, pages };
  });
}
