// Finds the current version of each object. A quick save appends what changed, and leaves the old behind (§2.1.2).
import { corrupt, unsupportedFormat } from '../../document/errors.js';
import type { Storage } from '../containers/compound-file.js';
import { artHeaderBytes, recordAt, recordsIn, type ArtRecord } from '../office/drawings/office-art.js';
import { numberAt, recordType } from './records.js';

/** Offsets in the "Current User" stream (§2.3.2), and in a UserEditAtom (§2.3.3). */
const offsetToCurrentEdit = 16;
const userEdit = {
  offsetLastEdit: 8,
  offsetPersistDirectory: 12,
  docPersistIdRef: 16,
  encryptSessionPersistIdRef: 28,
};

export interface Decryption {
  object(bytes: Buffer, persistId: number): Buffer;
  pictures(stream: Buffer): Buffer;
}

export class PersistObjects {
  readonly documentId: number;
  /** The description of the encryption, if there is any. It is not itself encrypted. */
  readonly cryptSession: ArtRecord | undefined;
  decryption: Decryption | undefined;
  /** The latest edit is lost, and an earlier one is read. */
  isOutdated = false;
  private readonly stream: Buffer;
  private readonly offsets = new Map<number, number>();

  constructor(storage: Storage) {
    this.stream = storage.stream('PowerPoint Document') ?? Buffer.alloc(0);
    const latest = this.latestEdit(storage.stream('Current User'));
    if (!latest) {
      // Its records have another header.
      if (storage.has('Header')) throw unsupportedFormat('a presentation of PowerPoint 95');
      throw corrupt('the list of its slides is missing');
    }
    const visited = new Set([0]);
    for (let edit: ArtRecord | undefined = latest; edit;) {
      this.addDirectory(this.plainRecordAt(numberAt(edit, userEdit.offsetPersistDirectory)));
      const offset = numberAt(edit, userEdit.offsetLastEdit);
      edit = visited.has(offset) ? undefined : this.editAt(offset);
      visited.add(offset);
    }
    this.documentId = numberAt(latest, userEdit.docPersistIdRef);
    this.cryptSession = this.get(numberAt(latest, userEdit.encryptSessionPersistIdRef));
  }

  get(persistId: number): ArtRecord | undefined {
    const offset = persistId === 0 ? undefined : this.offsets.get(persistId);
    const record = offset === undefined ? undefined : this.plainRecordAt(offset);
    if (!record || !this.decryption) return record;
    const encrypted = this.stream.subarray(offset);
    const length = this.decryption.object(encrypted.subarray(0, artHeaderBytes), persistId).readUInt32LE(4);
    return recordAt(this.decryption.object(encrypted.subarray(0, artHeaderBytes + length), persistId), 0);
  }

  /** Some producers leave the pointer wrong, but the latest edit is always the last in the stream. */
  private latestEdit(currentUser: Buffer | undefined): ArtRecord | undefined {
    const hasPointer = currentUser && currentUser.length >= offsetToCurrentEdit + 4;
    const stated = hasPointer ? this.editAt(currentUser.readUInt32LE(offsetToCurrentEdit)) : undefined;
    if (stated) return stated;
    const records = recordsIn(this.stream);
    const last = records.findLast(({ type }) => type === recordType.userEditAtom);
    this.isOutdated = last !== records.at(-1);
    return last;
  }

  private editAt(offset: number): ArtRecord | undefined {
    const record = this.plainRecordAt(offset);
    return record?.type === recordType.userEditAtom ? record : undefined;
  }

  private plainRecordAt(offset: number): ArtRecord | undefined {
    return offset + artHeaderBytes <= this.stream.length ? recordAt(this.stream, offset) : undefined;
  }

  /** Each entry has a first identifier in 20 bits and a count in 12, and then that many offsets (§2.3.5). */
  private addDirectory(directory: ArtRecord | undefined): void {
    if (directory?.type !== recordType.persistDirectoryAtom) return;
    const { body } = directory;
    for (let at = 0; at + 4 <= body.length;) {
      const entry = body.readUInt32LE(at);
      const firstId = entry & 0xfffff;
      at += 4;
      for (let id = firstId; id < firstId + (entry >>> 20) && at + 4 <= body.length; id++, at += 4) {
        if (!this.offsets.has(id)) this.offsets.set(id, body.readUInt32LE(at));
      }
    }
  }
}
