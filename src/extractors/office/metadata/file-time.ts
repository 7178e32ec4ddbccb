/** Windows' FILETIME counts tenths of microseconds from 1601. */
const ticksPerMs = 10_000n;
const epochMs = Date.UTC(1601, 0, 1);

/** Zero stands for no date. */
export function dateOfFileTime(bytes: Buffer | undefined): Date | undefined {
  const ticks = bytes && bytes.length >= 8 ? bytes.readBigUInt64LE(0) : undefined;
  return ticks ? new Date(epochMs + Number(ticks / ticksPerMs)) : undefined;
}
