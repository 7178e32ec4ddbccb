import { spawn } from 'node:child_process';
import { limits } from '../../document/limits.js';
import { Glyphs } from './glyphs.js';
import type { PagePicture } from './pdfjs/draw.js';

/** In points. */
interface RecognizedLine {
  top: number;
  height: number;
  words: { text: string; left: number; width: number }[];
}

export interface Recognition {
  lines: RecognizedLine[];
  /** The mean over the characters, from 0 to 100; 0 without any. */
  confidence: number;
}

/** The first column of tesseract's TSV output. */
const lineLevel = '4';
const wordLevel = '5';
/** Tesseract cannot tell bold type. */
const font = { bold: false };

function run(program: string, parameters: string[], input?: Buffer): Promise<string> {
  return new Promise((resolve, reject) => {
    const child = spawn(program, parameters, {
      // Documents are already read in parallel, and tesseract's threads cost more than they gain.
      env: { ...process.env, OMP_THREAD_LIMIT: '1' },
      timeout: Math.min(Math.ceil(limits.timeoutSeconds * 1000), 2 ** 31 - 1),
      windowsHide: true,
    });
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

export async function installedLanguages(program: string): Promise<string[]> {
  const [, ...names] = (await run(program, ['--list-langs'])).trim().split(/\r?\n/);
  return names;
}

function pictureParameters({ pixelsPerPoint }: PagePicture): string[] {
  return ['stdin', 'stdout', '--dpi', String(Math.round(pixelsPerPoint * 72))];
}

/** The degrees, clockwise, by which the picture must be turned to be upright. It needs the language `osd`. */
export async function detectTurn(program: string, picture: PagePicture): Promise<number> {
  const parameters = [...pictureParameters(picture), '--psm', '0', '-c', 'min_characters_to_try=10'];
  // It fails where there is too little text to tell.
  const report = await run(program, parameters, picture.file).catch(() => '');
  return Number(/^Rotate: (\d+)/m.exec(report)?.[1] ?? 0);
}

/** `languages` must be installed ones, so that nothing else reaches the command line. */
export async function recognize(
  program: string,
  picture: PagePicture,
  languages: string,
): Promise<Recognition> {
  const parameters = [...pictureParameters(picture), '-l', languages, '-c', 'tessedit_create_tsv=1'];
  const table = await run(program, parameters, picture.file);
  const lines: RecognizedLine[] = [];
  let characterCount = 0;
  let confidenceSum = 0;
  for (const row of table.split(/\r?\n/)) {
    const [level, , , , , , ...cells] = row.split('\t');
    const [left = 0, top = 0, width = 0, height = 0] = cells.map(
      (cell) => Number(cell) / picture.pixelsPerPoint,
    );
    const text = cells[5]?.trim();
    if (level === lineLevel) lines.push({ top, height, words: [] });
    // The rules of a table are read as bars.
    if (level !== wordLevel || !text || text === '|') continue;
    lines.at(-1)?.words.push({ text, left, width });
    characterCount += text.length;
    confidenceSum += text.length * Number(cells[4]);
  }
  return {
    lines: lines.filter((line) => line.words.length > 0),
    confidence: confidenceSum / (characterCount || 1),
  };
}

/** Each word becomes one glyph. */
export function glyphsOf({ lines }: Recognition): Glyphs {
  const glyphs = new Glyphs();
  const heights = lines.map((line) => line.height).sort((a, b) => a - b);
  const usualHeight = heights[heights.length >> 1] ?? 0;
  for (const { top, height, words } of lines) {
    // A line's box depends on its letters, so lines of about the usual height count as one size of type.
    const size = height > 0.65 * usualHeight && height < 1.3 * usualHeight ? usualHeight : height;
    const baseline = top + 0.8 * size;
    glyphs.setStyle(font, size * 1.05, 1, 0);
    for (const { text, left, width } of words) {
      glyphs.add(glyphs.codeOf(text), left, baseline, width);
      if (!/[\u3000-\u30ff\u3400-\u9fff\uff00-\uffef]$/.test(text))
        glyphs.add(0x20, left + width, baseline, 0);
    }
  }
  return glyphs;
}
