// The warnings that mean that words may be missing.
import type { Warning } from '../../document/errors.js';
import type { Entry } from './lines.js';

const maxWarningsInRecord = 10;

export interface Loss {
  part: string | null;
  reason: Exclude<Warning['code'], 'wrong_extension'>;
  message: string;
}

/** One for each part and reason. */
export function lossesIn(warnings: Warning[]): Loss[] {
  const losses = new Map<string, Loss>();
  for (const { code, message, part = null, isMinor } of warnings) {
    if (isMinor || code === 'wrong_extension') continue;
    const key = `${code} ${part ?? ''}`;
    const known = losses.get(key);
    if (!known) losses.set(key, { part, reason: code, message });
    else if (!known.message.includes(message)) known.message += ` ${message}`;
  }
  return [...losses.values()];
}

/** Of many warnings the record keeps the first few and one of each code, and the details keep all. */
export function warningsForRecord(all: Warning[]): Pick<Entry, 'warnings' | 'lossCount'> {
  if (all.length <= maxWarningsInRecord) return { warnings: all.length > 0 ? all : undefined };
  const codes = new Set<string>();
  const warnings = all.filter(({ code }, index) => {
    const isNewCode = !codes.has(code);
    codes.add(code);
    return isNewCode || index < maxWarningsInRecord;
  });
  return { warnings, lossCount: lossesIn(all).length };
}

export function lossCountOf({ lossCount, warnings }: Pick<Entry, 'lossCount' | 'warnings'>): number {
  return lossCount ?? (warnings ? lossesIn(warnings).length : 0);
}
