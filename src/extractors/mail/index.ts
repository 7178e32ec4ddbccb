import type { Extractor } from '../extractor.js';
import { isMailbox, isMessage, isPkcs7File } from './detect.js';

export const emlExtractor: Extractor = {
  format: 'eml',
  accepts: ({ head }, stated) => isMessage(head, stated),
  read: async (input, reading) => (await import('./eml.js')).readEml(input.bytes(), reading),
};

export const mboxExtractor: Extractor = {
  format: 'mbox',
  holdsFiles: true,
  accepts: isMailbox,
  read: async (input, reading) => (await import('./mbox.js')).readMbox(input, reading),
};

export const msgExtractor: Extractor = {
  format: 'msg',
  accepts: (input) =>
    input
      .peekStorage()
      ?.names()
      .some((name) => /^__(?:substg1\.0_|properties_version|attach_version)/.test(name)) ?? false,
  read: async (input, reading) => (await import('./outlook/msg.js')).readMsg(input.storage(), reading),
};

export const tnefExtractor: Extractor = {
  format: 'tnef',
  accepts: ({ head }) => head.length >= 6 && head.readUInt32LE(0) === 0x223e9f78,
  read: async (input, reading) => (await import('./outlook/tnef.js')).readTnef(input.bytes(), reading),
};

export const pstExtractor: Extractor = {
  format: 'pst',
  holdsFiles: true,
  // An address book has the same start, with `AB` in the place of `SM` or `SO`.
  accepts: ({ head }) => /^!BDN[^]{4}S[MO]/.test(head.toString('latin1', 0, 10)),
  read: async (input, reading) => (await import('./outlook/pst/mailbox.js')).readMailbox(input, reading),
};

export const p7mExtractor: Extractor = {
  format: 'p7m',
  accepts: ({ head }) => isPkcs7File(head),
  read: async (input, reading) => (await import('./signed-file.js')).readSignedFile(input.bytes(), reading),
};
