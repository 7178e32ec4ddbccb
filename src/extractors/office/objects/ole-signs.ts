/** An embedded object of OLE 1: a version, which may be anything, then its kind and its class ([MS-OLEDS] §2.2.4). */
export function isOle1Object(bytes: Buffer): boolean {
  return /^.{4}\x02\0\0\0[\x02-\x7f]\0\0\0[A-Za-z][ -~]*\0/s.test(bytes.toString('latin1', 0, 140));
}
