// A path may lead to another file from one moment to the next, so what counts is the file that was opened.
import { constants, fstatSync, readlinkSync, realpathSync, statSync } from 'node:fs';

/** Opening a pipe that has taken a file's place would otherwise wait for ever. Windows has no such flag. */
export const openWithoutWaiting = constants.O_RDONLY | (constants.O_NONBLOCK ?? 0);

/** Where the open file lies, without links. Nothing where `location` no longer leads to it. */
export function realPathOfOpened(descriptor: number, location: string | Buffer): string | undefined {
  try {
    // Linux answers for the descriptor itself, which leaves no moment for a change.
    if (process.platform === 'linux') return readlinkSync(`/proc/self/fd/${descriptor}`);
  } catch {
    // Some sandboxes have no /proc.
  }
  try {
    const realPath = realpathSync(location);
    const [opened, found] = [fstatSync(descriptor, { bigint: true }), statSync(realPath, { bigint: true })];
    return opened.dev === found.dev && opened.ino === found.ino ? realPath : undefined;
  } catch {
    return undefined;
  }
}
