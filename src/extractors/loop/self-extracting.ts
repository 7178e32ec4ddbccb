import type { Input } from '../containers/input.js';

/** Offsets in a Windows program (Microsoft's "PE Format"). */
const peOffsetField = 0x3c;
const peHeader = { sectionCount: 6, optionalHeaderBytes: 20, size: 24 };
const section = { dataBytes: 16, dataOffset: 20, size: 40 };

/** Room for the settings that may stand between the program and its archive. */
const maxSettingsBytes = 64 * 1024;
const archiveStart = /PK\x03\x04|7z\xbc\xaf'\x1c|Rar!\x1a\x07/;

/** Whether an archive follows the program's own end. Any program may have such signatures in its code. */
export function hasArchiveAttached(input: Input): boolean {
  const end = endOfProgram(input.head);
  return end !== undefined && archiveStart.test(input.read(end, maxSettingsBytes).toString('latin1'));
}

function endOfProgram(head: Buffer): number | undefined {
  if (head.length < peOffsetField + 4) return undefined;
  const header = head.subarray(head.readUInt32LE(peOffsetField));
  if (header.length < peHeader.size || header.toString('latin1', 0, 4) !== 'PE\0\0') return undefined;
  const sections = header
    .subarray(peHeader.size + header.readUInt16LE(peHeader.optionalHeaderBytes))
    .subarray(0, section.size * header.readUInt16LE(peHeader.sectionCount));
  let end = 0;
  for (let at = 0; at + section.size <= sections.length; at += section.size)
    end = Math.max(
      end,
      sections.readUInt32LE(at + section.dataOffset) + sections.readUInt32LE(at + section.dataBytes),
    );
  return end;
}
