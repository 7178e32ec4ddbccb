/** Names what a file is that no extractor takes, as a noun with its article. */
export function describeForeignFile(bytes: Buffer): string {
  return bytes.length === 0 ? 'empty' : 'of an unknown kind';
}
