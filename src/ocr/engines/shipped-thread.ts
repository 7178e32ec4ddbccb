// The entry point of a thread of the shipped engine: a bitmap in, an hOCR report out.
import { readFileSync } from 'node:fs';
import { parentPort } from 'node:worker_threads';
import { gunzipSync } from 'node:zlib';
import { createOCREngine, supportsFastBuild, type OCREngine } from 'tesseract-wasm';
import { segmentationModes } from '../arrangement.js';
import type { Bitmap } from '../bitmap.js';
import type { ThreadOrder } from './shipped-engine.js';

const build = supportsFastBuild() ? 'tesseract-core.wasm' : 'tesseract-core-fallback.wasm';
const wasmBinary = readFileSync(new URL(build, import.meta.resolve('tesseract-wasm')));
const enginesByLanguageFile = new Map<string, OCREngine>();

// Tesseract's remarks, such as its guess of the resolution, are for nobody.
console.log = console.warn = () => undefined;

async function engineFor(languageFile: string): Promise<OCREngine> {
  const known = enginesByLanguageFile.get(languageFile);
  if (known) return known;
  const engine = await createOCREngine({ wasmBinary });
  const model = readFileSync(languageFile);
  engine.loadModel(languageFile.endsWith('.gz') ? gunzipSync(model) : model);
  // Light print has been made dark, so no line needs trying both ways.
  engine.setVariable('tessedit_do_invert', '0');
  enginesByLanguageFile.set(languageFile, engine);
  return engine;
}

function imageDataOf({ width, height, pixels }: Bitmap): Parameters<OCREngine['loadImage']>[0] {
  const colours = new Uint32Array(pixels.length);
  // The same shade in all four channels, so that the order of the bytes does not matter.
  for (let at = 0; at < pixels.length; at++) colours[at] = pixels[at]! * 0x01010101;
  return { width, height, data: new Uint8ClampedArray(colours.buffer) };
}

async function answer({ bitmap, languageFile, arrangement }: ThreadOrder): Promise<void> {
  const engine = await engineFor(languageFile);
  engine.loadImage(imageDataOf(bitmap));
  engine.setVariable('tessedit_pageseg_mode', segmentationModes[arrangement]);
  parentPort!.postMessage(engine.getHOCR());
  engine.clearImage();
}

// A failure ends the thread, and reaches its owner as an error.
parentPort!.on('message', (order: ThreadOrder) => void answer(order));
