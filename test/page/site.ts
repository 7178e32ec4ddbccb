import { openPage } from '../support/browser.js';
import { line, pdfOf } from '../support/pdf.js';
import { jsonBody } from '../support/processes.js';
import { serverHere } from '../support/server.js';

/** A server that gives originals and has converted `files`. */
export async function convertedServer(files, options = {}) {
  const server = await serverHere(files, { originals: true, ...options });
  await server.json('/v1/jobs?wait=100', jsonBody({ folder: '.' }));
  return server;
}

/** Its page, at the view that `address` names. */
export async function pageOn(files, address = '', options = {}) {
  const server = await convertedServer(files, options);
  return { server, ...(await openPage(`${server.url}/${address}`)) };
}

/** Each page says something of its own, so that nothing is taken for a running header. `extra` is by page number. */
export function minutesOf(pageCount, extra = {}) {
  const pageOf = (_, index) =>
    line(`The minutes go on with item ${index}.`, 72, 600 - index * 9) +
    (extra[index + 1] ? line(extra[index + 1], 72, 100 + index * 9 - 40) : '');
  return pdfOf(Array.from({ length: pageCount }, pageOf));
}

/** The share of the page's picture under a mark that is dark. */
export function inkUnder(mark) {
  return mark.evaluate((marked) => {
    const canvas = document.querySelector('canvas');
    const [box, sheet] = [marked.getBoundingClientRect(), canvas.getBoundingClientRect()];
    const area = [box.x - sheet.x, box.y - sheet.y, box.width, box.height];
    const { data } = canvas
      .getContext('2d')
      .getImageData(...area.map((each) => (each * canvas.width) / sheet.width));
    return data.filter((value) => value < 128).length / data.length;
  });
}
