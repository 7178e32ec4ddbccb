import type { Input } from '../extractor.js';

export const usualMainPart = 'word/document.xml';

/** Of documents and templates, with macros or without. */
export const mainContentType = /(?:wordprocessingml\.\w+|ms-word\.[\w.]+)\.main\+xml/i;

export function isWordPackage(input: Input): boolean {
  const archive = input.peekZip();
  if (!archive) return false;
  try {
    if (archive.has(usualMainPart)) return true;
    const contentTypes = archive.read('[Content_Types].xml')?.bytes.toString('latin1') ?? '';
    // Without its zero bytes, UTF-16 reads as ASCII.
    if (mainContentType.test(contentTypes.replaceAll('\0', ''))) return true;
    return archive.names.some((name) => /^word\/[^/]+\.xml$/i.test(name));
  } catch {
    // The archive is past a limit or has a ZIP password.
    return false;
  }
}
