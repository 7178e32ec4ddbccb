import { RequestError } from '../../document/errors.js';

const maxListSize = 100_000;

export function requireListSize(count: number, noun: 'names' | 'patterns'): void {
  if (count <= maxListSize) return;
  const limit = maxListSize.toLocaleString('en-US');
  throw new RequestError('bad_request', `The list has more than the limit of ${limit} ${noun}. Split it.`);
}
