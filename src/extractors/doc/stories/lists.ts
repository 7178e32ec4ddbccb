// The list tables of Word 97 and later (§2.4.6.3).
import { formatOfNfc } from '../../office/numbering/formats.js';
import { listLevelCount } from '../../office/numbering/numbering.js';
import type { LevelOverride, List, ListDefinition, ListLevel } from '../../office/numbering/numbering.js';
import type { WordFile } from '../file/fib.js';

const lstfBytes = 28;
const lvlfBytes = 28;
const lfoBytes = 16;
const fSimpleList = 0x01;
const fLegal = 0x04;
const fNoRestart = 0x08;
const fStartAt = 0x10;
const fFormatting = 0x20;

interface Cursor {
  bytes: Buffer;
  offset: number;
}

/** In the order of `ilfo`, which counts from 1. */
export function readLists(file: WordFile): (List | undefined)[] {
  if (file.fib.isWord6) return [];
  const plfLfo = file.part('PlfLfo');
  if (plfLfo.length === 0) return [];
  const definitions = readDefinitions(file);
  const count = plfLfo.readUInt32LE(0);
  const cursor = { bytes: plfLfo, offset: 4 + count * lfoBytes };
  const lists: (List | undefined)[] = [];
  for (let lfo = 4; lists.length < count; lfo += lfoBytes) {
    const definition = definitions.get(plfLfo.readInt32LE(lfo));
    const overrides = readOverrides(cursor, plfLfo.readUInt8(lfo + 12));
    lists.push(definition && { definition, overrides });
  }
  return lists;
}

/** PlfLst (§2.9.201), by `lsid`. The levels follow it, beyond its stated length. */
function readDefinitions(file: WordFile): Map<number, ListDefinition> {
  const definitions = new Map<number, ListDefinition>();
  const { fc, lcb } = file.placeOf('PlfLst');
  if (lcb === 0) return definitions;
  const bytes = file.streams.table.subarray(fc);
  const levelsOffset = 2 + bytes.readUInt16LE(0) * lstfBytes;
  const cursor = { bytes, offset: levelsOffset };
  for (let lstf = 2; lstf < levelsOffset; lstf += lstfBytes) {
    const length = bytes.readUInt8(lstf + 26) & fSimpleList ? 1 : listLevelCount;
    definitions.set(bytes.readInt32LE(lstf), { levels: Array.from({ length }, () => readLevel(cursor)) });
  }
  return definitions;
}

/** LFOData (§2.9.132). */
function readOverrides(cursor: Cursor, count: number): (LevelOverride | undefined)[] {
  const overrides: (LevelOverride | undefined)[] = [];
  cursor.offset += 4;
  for (let index = 0; index < count; index++) {
    const start = cursor.bytes.readInt32LE(cursor.offset);
    const flags = cursor.bytes.readUInt8(cursor.offset + 4);
    cursor.offset += 8;
    const level = flags & fFormatting ? readLevel(cursor) : undefined;
    overrides[flags & 0x0f] = { level, start: flags & fStartAt ? (level?.start ?? start) : undefined };
  }
  return overrides;
}

/** LVL (§2.9.149): fixed fields, two grpprls, and the label with the characters 0 to 8 for numbers. */
function readLevel(cursor: Cursor): ListLevel {
  const { bytes, offset } = cursor;
  const flags = bytes.readUInt8(offset + 5);
  const label = offset + lvlfBytes + bytes.readUInt8(offset + 24) + bytes.readUInt8(offset + 25);
  cursor.offset = label + 2 + bytes.readUInt16LE(label) * 2;
  const text = bytes.toString('utf16le', label + 2, cursor.offset);
  return {
    format: formatOfNfc(bytes.readUInt8(offset + 4)),
    template: text.replace(/[\0-\x08]/g, (level) => `%${level.charCodeAt(0) + 1}`),
    start: bytes.readInt32LE(offset),
    restartAfter: flags & fNoRestart ? bytes.readUInt8(offset + 26) : undefined,
    legal: (flags & fLegal) !== 0,
  };
}
