import type { Coverage } from '../../search/coverage/gaps.js';
import type { PackedAnswer } from '../report.js';

/** The answer piece by piece, since its hits may not fit in memory. */
export function* jsonPieces({ names, ...rest }: PackedAnswer, coverage: Coverage): Generator<string> {
  yield '{"names":[';
  for (const [index, { hits, ...entry }] of names.entries()) {
    yield `${index > 0 ? ',' : ''}${JSON.stringify(entry).slice(0, -1)},"hits":`;
    yield* hits.jsonPieces();
    yield '}';
  }
  yield `],${JSON.stringify({ ...rest, ...coverage }).slice(1)}\n`;
}
