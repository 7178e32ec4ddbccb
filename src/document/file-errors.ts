// The operating system's errors, as errors with our codes.
import { ConversionError, messageOf, systemCodeOf } from './errors.js';

const permissionDenied = 'permission is denied. Give the user who runs textmill access to it';

const causes: Record<string, string> = {
  EACCES: permissionDenied,
  EPERM: permissionDenied,
  ENOENT: 'it does not exist, or is a link to nothing. Check the path',
  ELOOP: 'it is a loop of links. Mend or remove the link',
  EISDIR: 'it is a folder. Name a file',
  ENOTDIR: 'a file stands where its path has a folder. Check the path',
  EBUSY: 'another program holds it open. Close that program',
  EROFS: 'the file system is read-only. Choose another place with --out or --data',
};

function causeOf(error: unknown): string {
  return causes[systemCodeOf(error) ?? ''] ?? `${messageOf(error)}. Check the disk or the share`;
}

/** `subject` starts the sentence: "The file". */
export function readFailure(subject: string, error: unknown): ConversionError {
  return new ConversionError('unreadable', `${subject} cannot be read: ${causeOf(error)}.`, { cause: error });
}

export function writeFailure(subject: string, error: unknown): ConversionError {
  if (error instanceof ConversionError) return error;
  if (['ENOSPC', 'EDQUOT', 'EFBIG'].includes(systemCodeOf(error) ?? '')) {
    const message = `${subject} cannot be written: the disk is full. Free some space and try again.`;
    return new ConversionError('disk_full', message, { cause: error });
  }
  return new ConversionError('unreadable', `${subject} cannot be written: ${causeOf(error)}.`, {
    cause: error,
  });
}
