/** V8 keeps one copy of a property key, so two of these are compared by their address instead of their letters. */
export function interned(text: string): string {
  const holder = Object.create(null) as Record<string, true>;
  holder[text] = true;
  return Object.keys(holder)[0] ?? text;
}
