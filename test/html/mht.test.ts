import iconv from 'iconv-lite';
import { expect, test } from 'vitest';
import { read, testCases, textOf } from '../support/documents.js';

function archive(parts, end = '--b--\r\n') {
  const body = parts.map(([headers, content]) => `--b\r\n${headers}\r\n\r\n${content}\r\n`).join('');
  return Buffer.from(
    `MIME-Version: 1.0\r\nContent-Type: multipart/related;\r\n\tboundary=b\r\n\r\nPreamble\r\n${body}${end}`,
  );
}

const html = 'Content-Type: text/html';

testCases((file) => file === 'doc/really-mht.doc');

test('a page in base64 is read in the character set of its part', async () => {
  const content = iconv.encode('<p>Łódź', 'iso-8859-2').toString('base64');
  const headers = `${html}; charset="iso-8859-2"\r\nContent-Transfer-Encoding: BASE64`;
  expect(await textOf(archive([[headers, content]]))).toBe('Łódź\n');
});

test("Word's page of headers gives the header and the footer, and no separator", async () => {
  const stories = ['footnote-separator', 'header', 'footer'].map(
    (kind) => `<div style='mso-element:${kind}'><p>${kind}</p></div>`,
  );
  const bytes = archive([
    [html, '<p>body'],
    ['Content-Type: image/png', 'AAAA'],
    [html, stories.join('')],
  ]);
  expect(await textOf(bytes)).toBe('header\nbody\nfooter\n');
});

test('the page may be one of nested alternatives', async () => {
  const inner = `--bb\r\n\r\nplain\r\n--bb\r\n${html}\r\n\r\n<p>rich\r\n--bb--`;
  expect(await textOf(archive([['Content-Type: multipart/alternative; boundary=bb', inner]]))).toBe('rich\n');
});

test('an archive may be a single part', async () => {
  const source = `Subject: x\n${html}\nContent-Transfer-Encoding: quoted-printable\n\n<p>caf=C3=\n=A9`;
  expect(await textOf(Buffer.from(source))).toBe('café\n');
});

test('an archive that is cut short gives a warning', async () => {
  expect(await read(archive([[html, '<p>a']], ''))).toMatchObject({
    text: 'a\n',
    warnings: [{ code: 'partial' }],
  });
});

test('a message without a page is refused', async () => {
  const bytes = archive([['Content-Type: image/png', 'AAAA']]);
  await expect(read(bytes)).rejects.toMatchObject({ code: 'unsupported_format' });
});
