// Writing XML and HTML, in a form that is both.

const entities: Record<string, string> = { '&': '&amp;', '<': '&lt;', '>': '&gt;', '"': '&quot;' };

/** For content, and for attributes in double quotes. */
export function escapeMarkup(text: string): string {
  return text.replace(/[&<>"]/g, (character) => entities[character] ?? character);
}

export type Attributes = Record<string, string | number | undefined>;

/** Attributes that are `undefined` are left out. */
export function startTag(name: string, attributes: Attributes = {}): string {
  let tag = `<${name}`;
  for (const [key, value] of Object.entries(attributes)) {
    if (value !== undefined) tag += ` ${key}="${escapeMarkup(String(value))}"`;
  }
  return `${tag}>`;
}

/** `content` is markup already. Without any, the element closes itself. */
export function element(name: string, attributes: Attributes = {}, content?: string): string {
  const start = startTag(name, attributes);
  return content === undefined ? `${start.slice(0, -1)}/>` : `${start}${content}</${name}>`;
}
