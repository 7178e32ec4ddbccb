import type { XmlReader } from '../../markup/xml.js';

/** Reads `a:blip`, and gives the relationship of its picture. An SVG that has no bitmap is named in an extension. */
export function readBlip(xml: XmlReader): string | undefined {
  const { depth } = xml;
  let id = xml.attribute('r:embed');
  while (xml.nextDescendant(depth)) if (xml.name.endsWith('svgBlip')) id ||= xml.attribute('r:embed');
  return id;
}
