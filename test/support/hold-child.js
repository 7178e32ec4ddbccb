// Preloaded by `holdReading`. A child that opens `held.rtf` stands still there, as in a document that takes for ever.
import fs from 'node:fs';
import { syncBuiltinESMExports } from 'node:module';
import { basename, join } from 'node:path';

const folder = process.env.HOLD_FOLDER;
const { openSync } = fs;

function standStill() {
  fs.mkdirSync(join(folder, 'children', `${process.pid}`), { recursive: true });
  while (fs.existsSync(join(folder, 'hold')))
    Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 10);
}

// Only a child has a channel to its parent.
if (process.send && process.env.HOLD_PICTURES) {
  // Whatever decodes or draws a picture is a native module.
  const { dlopen } = process;
  process.dlopen = (...given) => {
    standStill();
    return dlopen(...given);
  };
} else if (process.send) {
  fs.openSync = (path, ...rest) => {
    if (basename(String(path)) === 'held.rtf') standStill();
    return openSync(path, ...rest);
  };
  syncBuiltinESMExports();
}
