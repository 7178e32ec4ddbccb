/** A file's name may hold escape sequences, which a terminal would obey. */
export function printable(text: string): string {
  const escape = (character: string): string => `\\x${character.charCodeAt(0).toString(16).padStart(2, '0')}`;
  return text.replace(/[\0-\x08\n-\x1f\x7f-\x9f]/g, escape);
}
