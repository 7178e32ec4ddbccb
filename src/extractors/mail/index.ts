import type { Extractor } from '../extractor.js';
import { isMailbox, isMessage } from './detect.js';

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
