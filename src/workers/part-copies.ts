// Gets the bytes of parts out of their source. A child does it, since the source may be a bomb.
import type { ErrorCode } from '../document/errors.js';
import type { ConvertOptions } from '../document/options.js';
import type { Pool, RunOptions } from './pool.js';

export interface WantedCopy {
  /** As a hit or a gap names it, such as `old.zip/invoice.pdf`. */
  part: string;
  outputPath: string;
}

export type PartCopy =
  | {
      part: string;
      /** The part's last name, with `.eml` for a message that has no bytes of its own. Its holder chose it. */
      fileName: string;
      /** Only a PDF and such a message are told from other bytes. */
      mediaType: string;
      failure?: undefined;
    }
  | { part: string; failure: { code: ErrorCode; message: string; isMissing?: true } };

interface CopyRequest {
  path: string | Buffer;
  name: string;
  options: ConvertOptions;
  copies: WantedCopy[];
}

/** Goes through the source once, and answers in the order of `copies`. Rejects if the source cannot be read at all. */
export async function copyParts(
  pool: Pool,
  { path, name, options, copies }: CopyRequest,
  runOptions?: RunOptions,
): Promise<PartCopy[]> {
  const result = await pool.run({ source: { path }, name, options, writer: 'nothing', copies }, runOptions);
  return result.copies ?? [];
}
