import { afterEach, describe, expect, test, vi } from 'vitest';
import { readOptionsOf } from '../../src/document/options.js';
import { NativeSource } from '../../src/extractors/pdf/native/index.js';
import { PageThreads } from '../../src/extractors/pdf/sharing/page-threads.js';
import { readSource } from '../../src/extractors/loop/read.js';
import { helvetica, line, pdfOf, stream } from '../support/pdf.js';

const pageCount = 1040;
const ligatureFont = `<< /Type /Font /Subtype /Type1 /BaseFont /Helvetica-Bold
  /Encoding << /Differences [1 /f_f_i /f_l] >> >>`;
const grid = '72 500 200 40 re 72 520 m 272 520 l 172 500 m 172 540 l S';

/** Each kind of page has something that a thread must hand over, or must leave to the main thread. */
function pageOf(number) {
  const kinds = [
    line(number > 100 ? '\x02at o\x01ce' : 'plain', 72, 600, 12, 'F2'),
    line('a font inside the resources', 72, 600, 12, 'F3'),
    `/Grid Do ${line('Ann', 76, 526)}${line('Lee', 176, 526)}${line('Bob', 76, 506)}${line('Ray', 176, 506)}`,
    'q 20 0 0 20 300 300 cm /Dot Do Q',
    'BT /F1 12 Tf 72 600 Td (never closed',
  ];
  return line(`Page ${number} begins here.`) + (kinds[number % 50] ?? kinds[number % 4]);
}

function longPdf(length = pageCount) {
  return pdfOf(
    Array.from({ length }, (_, index) => pageOf(index + 1)),
    {
      fonts: { F1: '3 0 R', F2: '4 0 R', F3: helvetica },
      resources: '/XObject << /Grid 5 0 R /Dot 6 0 R >>',
      objects: {
        3: helvetica,
        4: ligatureFont,
        5: stream(grid, '/Subtype /Form /BBox [0 0 612 792]'),
        6: stream('\0', '/Subtype /Image /Width 1 /Height 1 /BitsPerComponent 8 /ColorSpace /DeviceGray'),
      },
    },
  );
}

function idleCores(count) {
  const cores = {
    lent: 0,
    /** Settles when the core that is lent comes back. */
    loan: Promise.resolve(),
    giveBack: () => {},
    borrow: vi.fn(async () => {
      if (cores.lent === count) return false;
      cores.lent++;
      cores.loan = new Promise((resolve) => (cores.giveBack = () => resolve(void cores.lent--)));
      return true;
    }),
  };
  return cores;
}

async function read(bytes, cores) {
  const options = { ...readOptionsOf({ ocr: 'off', engine: 'native' }), cores };
  const { document, warnings } = await readSource(bytes, options);
  return { document, warnings };
}

afterEach(() => vi.restoreAllMocks());

describe('the pages of a long PDF', () => {
  test('give the same document when a thread reads some of them', async () => {
    const cores = idleCores(1);
    // These pages are so short that the main thread would be done before another has started.
    const { take } = PageThreads.prototype;
    vi.spyOn(PageThreads.prototype, 'take').mockImplementation(async function (number) {
      await cores.loan;
      return take.call(this, number);
    });
    const unpack = vi.spyOn(NativeSource.prototype, 'unpackPage');
    const shared = await read(longPdf(), cores);
    expect(unpack.mock.calls.length).toBeGreaterThan(pageCount / 2);
    expect(cores.lent).toBe(0);
    expect(shared).toEqual(await read(longPdf()));
    expect(JSON.stringify(shared.document.body.at(-1))).toContain('flat office');
  });

  test('are not waited for, and the core is given back when the document ends', async () => {
    const cores = idleCores(1);
    expect(await read(longPdf(), cores)).toEqual(await read(longPdf()));
    expect(cores.borrow).toHaveBeenCalled();
    expect(cores.lent).toBe(0);
  });

  test('stay on the main thread where no core is idle', async () => {
    const unpack = vi.spyOn(NativeSource.prototype, 'unpackPage');
    const { document } = await read(longPdf(), idleCores(0));
    expect(document.body).toHaveLength(pageCount);
    expect(unpack).not.toHaveBeenCalled();
  });
});

test('a PDF of ordinary length asks for no core', async () => {
  const cores = idleCores(1);
  await read(longPdf(300), cores);
  expect(cores.borrow).not.toHaveBeenCalled();
});
