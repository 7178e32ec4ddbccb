import { createHash } from 'node:crypto';

/** Short, and enough to tell one content from another; it guards against accidents, not attacks. */
export function fingerprintOf(content: Uint8Array | string): string {
  return createHash('sha256').update(content).digest('hex').slice(0, 16);
}
