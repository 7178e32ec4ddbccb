// Draws the pages of a PDF with pdf.js, which is loaded from textmill's own server when the first one is opened.
import type { PageViewport, PDFPageProxy, PDFWorker } from 'pdfjs-dist';
import type { OcrLine } from '../answers.js';
import { authorization, passwordList } from '../server.js';
import { knownPasswords } from '../state.js';
import type { Drawing, Original } from './original.js';

type PdfJs = typeof import('pdfjs-dist');

interface Library {
  pdfjs: PdfJs;
  worker: PDFWorker;
}

interface TrustedTypes {
  createPolicy(
    name: string,
    rules: { createScriptURL(): string },
  ): { createScriptURL(input: string): string };
}

interface Annotation {
  rect: number[];
  fieldValue?: unknown;
  contentsObj?: { str: string };
}

/** Safari draws nothing on a larger canvas. */
const maxCanvasPixels = 16_000_000;
/** A page that fits a phone is read by zooming into it. */
const minCanvasWidth = 1200;

const workerScript = addressOf('legacy/build/pdf.worker.min.mjs');
// The page's policy lets no string start a worker. This one exception can give only this address.
const { trustedTypes } = window as { trustedTypes?: TrustedTypes };
const workerPolicy = trustedTypes?.createPolicy('pdf-worker', { createScriptURL: () => workerScript });

let library: Promise<Library> | undefined;
let attemptCount = 0;

function addressOf(path: string): string {
  return new URL(`pdfjs/${path}`, import.meta.url).href;
}

async function loadLibrary(): Promise<Library> {
  attemptCount += 1;
  // A browser remembers that the import of an address has failed.
  const pdfjs = (await import(addressOf(`legacy/build/pdf.min.mjs?attempt=${attemptCount}`))) as PdfJs;
  const port = new Worker(workerPolicy?.createScriptURL('') ?? workerScript, { type: 'module' });
  await new Promise((onmessage, onerror) => Object.assign(port, { onmessage, onerror }));
  return { pdfjs, worker: pdfjs.PDFWorker.create({ port, verbosity: pdfjs.VerbosityLevel.ERRORS }) };
}

export async function openPdf(url: string, signal: AbortSignal): Promise<Original> {
  library ??= loadLibrary();
  const { pdfjs, worker } = await library.catch((error: Error) => {
    library = undefined;
    throw error;
  });
  const task = pdfjs.getDocument({
    url,
    httpHeaders: { ...authorization(), ...passwordList() },
    worker,
    // Of a long document, only the ranges that the page needs.
    disableAutoFetch: true,
    disableStream: true,
    isEvalSupported: false,
    useSystemFonts: false,
    cMapUrl: addressOf('cmaps/'),
    iccUrl: addressOf('iccs/'),
    standardFontDataUrl: addressOf('standard_fonts/'),
    wasmUrl: addressOf('wasm/'),
  });
  const untried = [...knownPasswords()];
  task.onPassword = (answer: (password: string | Error) => void): void =>
    answer(untried.pop() ?? new Error('No password opens it.'));
  const close = (): void => void task.destroy();
  const pdf = await task.promise;
  if (signal.aborted) close();
  return {
    pageCount: pdf.numPages,
    draw: async (page, width) => draw(pdfjs, await pdf.getPage(page), width),
    close,
  };
}

async function draw(pdfjs: PdfJs, page: PDFPageProxy, width: number): Promise<Drawing> {
  const viewport = page.getViewport({ scale: width / page.getViewport({ scale: 1 }).width });
  const wanted = Math.max(devicePixelRatio, minCanvasWidth / width);
  const density = Math.min(wanted, Math.sqrt(maxCanvasPixels / (width * viewport.height)));
  const canvas = document.createElement('canvas');
  Object.assign(canvas, { width: width * density, height: viewport.height * density });

  const layer = document.createElement('div');
  layer.className = 'sheet-words';
  layer.style.setProperty('--total-scale-factor', String(viewport.scale * viewport.userUnit));
  const text = new pdfjs.TextLayer({
    textContentSource: page.streamTextContent(),
    container: layer,
    viewport,
  });
  const drawing = page.render({ canvas, viewport, transform: [density, 0, 0, density, 0, 0] });
  const [annotations] = await Promise.all([page.getAnnotations(), drawing.promise, text.render()]);
  const fields = (annotations as Annotation[]).map((annotation) => fieldOf(annotation, viewport));
  return { canvas, words: { layer, pieces: text.textDivs, texts: text.textContentItemsStr }, fields };
}

function fieldOf({ rect, fieldValue, contentsObj }: Annotation, viewport: PageViewport): OcrLine {
  const [x1 = 0, y1 = 0, x2 = 0, y2 = 0] = viewport.convertToViewportRectangle(rect) as number[];
  const { width, height } = viewport;
  return {
    text: String(fieldValue ?? contentsObj?.str ?? ''),
    box: [
      Math.min(x1, x2) / width,
      Math.min(y1, y2) / height,
      Math.max(x1, x2) / width,
      Math.max(y1, y2) / height,
    ],
  };
}
