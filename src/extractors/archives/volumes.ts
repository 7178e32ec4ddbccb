// An archive that is split into several files. A source is one file, so its text must not depend on others.
import { unsupportedFormat, type ConversionError } from '../../document/errors.js';

export const volume = {
  noun: 'one volume of a split archive',
  advice: 'Unpack the whole set into the folder, or pack it again as one file.',
  name: /\.(?:(?:7z|zip|rar|tar|t?gz|bz2|xz|zst)\.\d{3,}|[rz]\d\d|part\d+\.rar)$/i,
};

export function volumeError(): ConversionError {
  return unsupportedFormat(volume.noun, volume.advice);
}
