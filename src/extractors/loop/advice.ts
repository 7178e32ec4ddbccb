// Advice for a file inside another. Nobody can restore an attachment from a backup, or save an embedded object as PDF.
import { usualAdvice } from '../../document/errors.js';
import { formats, type Format } from '../../document/formats.js';

const inMail = {
  damaged: 'Look at it in a mail program, or ask its sender for another copy.',
  unread: 'Open the attachment in its program, and put a PDF of it into the folder.',
};
const inArchive = {
  damaged: 'Unpack it and look at it, or get another copy of the archive.',
  unread: 'Unpack it, open it in its program, and put a PDF of it into the folder.',
};
const byEye = 'Open the document that holds it, and look at it there.';
const inDocument = { damaged: byEye, unread: byEye };

/** Advice that is for one kind of file, such as a database, holds wherever that file is. */
export function withAdviceForPart(message: string, holder: Format): string {
  const { group } = formats[holder];
  const advice = group === 'mail' ? inMail : group === 'archives' ? inArchive : inDocument;
  return message
    .replace(usualAdvice.damaged, advice.damaged)
    .replace(usualAdvice.unread, advice.unread)
    .replace('Split it, or raise', 'Raise');
}
