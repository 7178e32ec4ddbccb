// Sends a server input just past each default limit, and then an ordinary document.
// Usage, on Linux with 7z: npm run build && node bench/limits.js [WORD of the rows to run]
import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { request } from 'node:http';
import { Readable } from 'node:stream';
import { json } from 'node:stream/consumers';
import { limits } from '../dist/document/limits.js';
import { printRow } from './speed/rounds.js';
import {
  flatBomb,
  gzipBomb,
  joinedBomb,
  nestedBomb,
  nestedMail,
  overlappingBomb,
  solidBomb,
  zipBombIn,
  zipOfItself,
  zstandardBomb,
} from './support/archives.js';
import { odtOf, pdfOf, rtfOf, zipOf } from './support/documents.js';
import { newFolder, peakMegabytesUntil, startServer } from './support/processes.js';

const maxSeconds = 5;
/** What was read of a bomb is kept, so the answer is a text, and the limit is among its warnings. */
const bomb = { route: '/v1/convert?to=json', maxSeconds: 2, maxMegabytes: 500 };

/** Spaces, a few more than `count`. */
function* spaces(count) {
  const chunk = Buffer.alloc(1024 * 1024, ' ');
  for (let sent = 0; sent <= count; sent += chunk.length) yield chunk;
}

function odtThatInflatesTo(count) {
  return zipOf({
    mimetype: 'application/vnd.oasis.opendocument.text',
    'content.xml': Readable.from(spaces(count)),
  });
}

function zipOfManyEntries() {
  // JSZip writes no ZIP64 end record, so the count is cut to 16 bits, as by other old writers.
  const names = Array.from({ length: limits.maxZipEntries + 1 }, (_, index) => [`${index}`, '']);
  const parts = { mimetype: 'application/vnd.oasis.opendocument.text', 'content.xml': '<a/>' };
  return zipOf({ ...parts, ...Object.fromEntries(names) });
}

const nested = (open, close) => open.repeat(300_000) + 'a' + close.repeat(300_000);
const repeatedRow = `<table:table><table:table-row table:number-rows-repeated="1000000000">
  <table:table-cell><text:p>a</text:p></table:table-cell></table:table-row></table:table>`;

const inputs = [
  { about: 'A document of unstated length', chunks: () => spaces(limits.maxDocumentBytes) },
  {
    about: 'An upload of stated length',
    route: '/v1/jobs',
    length: limits.maxUploadBytes + 1,
    bytes: () => randomBytes(1e6),
  },
  { about: 'XML that inflates', bytes: () => odtThatInflatesTo(limits.maxInflatedBytes) },
  {
    about: 'A PDF stream that inflates',
    bytes: () => pdfOf([Buffer.alloc(limits.maxInflatedBytes + 1, ' ')]),
  },
  {
    about: 'Repeated spaces',
    bytes: () => odtOf(`<text:p>a<text:s text:c="${limits.maxTextBytes}"/>b</text:p>`),
  },
  { about: 'Repeated rows', bytes: () => odtOf(repeatedRow) },
  { about: 'Nested XML', bytes: () => odtOf(`<text:p>${nested('<text:span>', '</text:span>')}</text:p>`) },
  { about: 'Nested RTF', bytes: () => rtfOf(nested('{', '}')) },
  { about: 'ZIP entries', bytes: zipOfManyEntries },
  { about: 'A flat ZIP bomb', ...bomb, bytes: flatBomb },
  { about: 'A nested ZIP bomb', ...bomb, bytes: nestedBomb },
  { about: 'A ZIP bomb of overlapping members', ...bomb, bytes: overlappingBomb },
  { about: 'A ZIP that contains itself', ...bomb, bytes: zipOfItself },
  { about: 'A gzip bomb', ...bomb, bytes: gzipBomb },
  { about: 'A solid 7z bomb', ...bomb, bytes: () => solidBomb(newFolder()) },
  { about: 'An xz bomb', ...bomb, bytes: () => joinedBomb(newFolder(), 'xz') },
  { about: 'A bzip2 bomb', ...bomb, bytes: () => joinedBomb(newFolder(), 'bz2') },
  { about: 'A Zstandard bomb', ...bomb, bytes: zstandardBomb },
  ...['Deflate64', 'BZip2', 'LZMA'].map((method) => ({
    about: `A ZIP bomb in ${method}`,
    ...bomb,
    bytes: () => zipBombIn(newFolder(), method),
  })),
  { about: 'Mail nested a thousand deep', ...bomb, bytes: () => nestedMail(1000) },
  {
    about: 'A deadline of 1 s',
    route: '/v1/convert?timeout=1',
    code: 'timeout',
    bytes: () => rtfOf('{\\b\\i}'.repeat(2e7)),
  },
  {
    about: 'A memory cap of 256 MiB',
    code: 'out_of_memory',
    cap: 256,
    bytes: () => rtfOf('a\\par '.repeat(1e7)),
  },
];

async function codeOfAnswer(url, { route = '/v1/convert', length }, chunks) {
  const headers = { 'content-type': 'application/zip', ...(length && { 'content-length': length }) };
  const sending = request(url + route, { method: 'POST', headers });
  Readable.from(chunks).pipe(sending);
  const [answer] = await once(sending, 'response');
  sending.on('error', () => {});
  const { code, warnings } = /json/.test(answer.headers['content-type']) ? await json(answer) : {};
  sending.destroy();
  return code ?? warnings?.at(-1)?.code ?? 'accepted';
}

printRow('Input', 'Answer', 'Time', 'Peak memory', 'Next request');
printRow(...Array(5).fill('---'));
for (const input of inputs.filter(({ about }) => about.includes(process.argv[2] ?? ''))) {
  const chunks = input.chunks?.() ?? [await input.bytes()];
  const env = input.cap ? { TEXTMILL_MAX_MEMORY_BYTES: `${input.cap * 2 ** 20}` } : {};
  const server = await startServer(['--root', newFolder()], { env });
  const startMs = performance.now();
  const answering = codeOfAnswer(server.url, input, chunks);
  const megabytes = await peakMegabytesUntil(answering, server.pid);
  const seconds = (performance.now() - startMs) / 1000;
  const next = await fetch(`${server.url}/v1/convert`, { method: 'POST', body: rtfOf('Next') });
  const isServed = (await next.text()) === 'Next\n';
  await server.stop();

  const code = await answering;
  printRow(
    input.about,
    code,
    `${seconds.toFixed(1)} s`,
    `${Math.round(megabytes)} MB`,
    isServed ? 'served' : 'failed',
  );
  const isCheap =
    seconds <= (input.maxSeconds ?? maxSeconds) && megabytes <= (input.maxMegabytes ?? Infinity);
  if (code !== (input.code ?? 'too_large') || !isCheap || !isServed) process.exitCode = 1;
}
