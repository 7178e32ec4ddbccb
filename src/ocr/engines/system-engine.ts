// The `tesseract` program, with a process for each page.
import { spawn } from 'node:child_process';
import { segmentationModes } from '../arrangement.js';
import type { Bitmap } from '../bitmap.js';
import type { OcrEngine } from './engine.js';
import { parseHocr } from './hocr.js';
import { languagesIn } from './languages.js';

/** A list of languages is asked for again after this time, because the user may have installed one. */
const listLifetimeMs = 10_000;
let known: { program: string; atMs: number; engine: Promise<OcrEngine | undefined> } | undefined;

/** Gives nothing where the program does not run, so that a broken installation does not stop OCR. */
export function systemEngine(program: string): Promise<OcrEngine | undefined> {
  if (known?.program !== program || Date.now() - known.atMs > listLifetimeMs)
    known = { program, atMs: Date.now(), engine: engineOf(program).catch(() => undefined) };
  return known.engine;
}

async function engineOf(program: string): Promise<OcrEngine> {
  const installed = languagesIn(await run(program, ['--list-langs']));
  return {
    name: 'system',
    has: (language) => installed.includes(language),
    async recognize(bitmap, languages, arrangement) {
      // As a variable, the mode of a list would be taken for the default, and replaced.
      const choices = ['-l', languages.join('+'), '--psm', segmentationModes[arrangement]];
      const variables = ['-c', 'tessedit_create_hocr=1', '-c', 'tessedit_do_invert=0'];
      const parameters = ['stdin', 'stdout', ...choices, ...variables];
      return parseHocr(await run(program, parameters, portableMapOf(bitmap)));
    },
  };
}

/** A PBM file where all is black or white, which spares Tesseract its thresholding; otherwise PGM. */
function portableMapOf({ width, height, pixels }: Bitmap): Buffer {
  const rowBytes = Math.ceil(width / 8);
  const bits = new Uint8Array(rowBytes * height);
  for (let y = 0, at = 0; y < height; y++) {
    for (let x = 0; x < width; x++, at++) {
      if (pixels[at] === 255) continue;
      if (pixels[at] !== 0) return Buffer.concat([Buffer.from(`P5 ${width} ${height} 255\n`), pixels]);
      bits[y * rowBytes + (x >> 3)]! |= 0x80 >> (x & 7);
    }
  }
  return Buffer.concat([Buffer.from(`P4 ${width} ${height}\n`), bits]);
}

function run(program: string, parameters: string[], input?: Buffer): Promise<string> {
  return new Promise((resolve, reject) => {
    // Pages are already read side by side, and tesseract's threads cost more than they gain.
    const env = { ...process.env, OMP_THREAD_LIMIT: '1' };
    const child = spawn(program, parameters, { env, windowsHide: true });
    let output = '';
    let complaints = '';
    child.stdout.setEncoding('utf8').on('data', (text: string) => (output += text));
    child.stderr.setEncoding('utf8').on('data', (text: string) => (complaints += text));
    // If it stops reading early, its exit status says why.
    child.stdin.on('error', () => undefined).end(input);
    child.on('error', reject);
    child.on('close', (status, signal) => {
      if (status === 0) resolve(output);
      else reject(new Error(`tesseract ended with ${signal ?? status}: ${complaints.trim().split('\n')[0]}`));
    });
  });
}
