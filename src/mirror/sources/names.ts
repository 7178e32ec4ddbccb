// What a file's name says about it. Where it says nothing, a child looks at the bytes.
import { formatNames, formats, type FormatGroup, extensionOf } from '../../document/formats.js';

/** Formats of ours have these, and so do many files that have nothing to do with them. */
const sharedExtensions = ['.xml', '.dat', '.bin', '.pot'];

const groupByExtension = new Map(
  formatNames.flatMap((format) => {
    const { extensions, group } = formats[format];
    const own = extensions.filter((extension) => !sharedExtensions.includes(extension));
    return own.map((extension) => [extension, group] as const);
  }),
);

export function namedGroupOf(path: string): FormatGroup | undefined {
  return groupByExtension.get(extensionOf(path));
}

/** Then it is a failure when the file cannot be read, whatever its bytes turn out to be. */
export function isNamedAsDocument(path: string): boolean {
  return namedGroupOf(path) !== undefined;
}

/** The group that the name shows, if it is not among those chosen. */
export function leftOutGroupOf(path: string, chosen: FormatGroup[]): FormatGroup | undefined {
  const group = namedGroupOf(path);
  return group && !chosen.includes(group) ? group : undefined;
}
