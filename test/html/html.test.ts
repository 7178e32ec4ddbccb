import iconv from 'iconv-lite';
import { describe, expect, test } from 'vitest';
import { read, testCases, textOf } from '../support/documents.js';

const page = (body) => Buffer.from(`<html><body>${body}</body></html>`);

function testTexts(rows) {
  test.each(rows)('%s', async (_, content, text) => {
    expect(await textOf(typeof content === 'string' ? page(content) : content)).toBe(text);
  });
}

testCases((file) => file === 'doc/really-html.doc');

describe('any page', () => {
  testTexts([
    ['white space collapses across elements', '<p> a <b> b\n</b> <img src=x> c </p>', 'a b c\n'],
    [
      'a break ends the line, and a last one adds none',
      '<p>a <br> b<br></p><p><br></p><p></p>c',
      'a\nb\n\nc\n',
    ],
    ['preformatted text keeps its spaces', 'x<pre>\n a\tb\n\nc\n</pre>', 'x\n a\tb\n\nc\n'],
    [
      'scripts, styles and comments are not text',
      '<script>"<p>"</script><style>p{}</style><!-- x -->a',
      'a\n',
    ],
    [
      'deleted text and the reading of a ruby go',
      '<del>x</del><ins>a</ins><ruby>b<rp>(<rt>y<rp>)</ruby>c',
      'abc\n',
    ],
    [
      'lists are labelled as a browser does',
      '<ol start=3><li>a<ol type=i><li>b<li value=9>c<ul><li>d</ul></ol><li><p>e<p>f</ol>',
      '3. a\n  i. b\n  ix. c\n    • d\n4. e\nf\n',
    ],
    [
      'a reversed list counts down',
      '<ol reversed style="list-style-type:upper-alpha"><li>a<li>b</ol>',
      'B. a\nA. b\n',
    ],
    [
      'the places that merged cells cover are empty',
      '<table><caption>t<tr><td colspan=2>a<td rowspan=2>b<tr><td rowspan=0>c<td>d<tr><td>e</table>',
      't\na\t\tb\nc\td\t\n\te\n',
    ],
    [
      'a nested table is joined by spaces',
      '<table><tr><td>a<table><tr><td>b<td>c</table><td>d</table>',
      'a b c\td\n',
    ],
    [
      'an unclosed element does not nest cells',
      '<table><tr><td><b>a</div><td><p>b<tr><td>c</table>d',
      'a\tb\nc\nd\n',
    ],
    ['any number of unclosed elements is read', `${'<font><div>'.repeat(3000)}a`, 'a\n'],
    [
      'form controls give what they show',
      '<input type=checkbox checked> <input value=a> <input type=hidden value=x><select><option>x<option selected>b</select>',
      '☒ a b\n',
    ],
    [
      'form controls do not run into each other',
      '<input value=Ann><textarea>Bea</textarea><select><option>Cy</select><button>Di</button>Ed',
      'Ann Bea Cy Di Ed\n',
    ],
    [
      'a page that is written into a frame is read',
      '<p>a<iframe srcdoc="<p>Zoë">old</iframe><p>c',
      'a\nZoë\nc\n',
    ],
    ['MathML is linear', '<math><mfrac><mi>a</mi><mi>b</mi></mfrac></math>', 'a/b\n'],
    [
      'a fragment without a frame is HTML',
      Buffer.from('<!-- x -->\n<TABLE><TR><TD>a<TD>b</TABLE>'),
      'a\tb\n',
    ],
    [
      'XHTML is read',
      Buffer.from('<?xml version="1.0"?><html xmlns="x"><head><title/></head>a</html>'),
      'a\n',
    ],
  ]);

  test('hidden text needs the hidden option', async () => {
    const bytes = page(
      '<style>.h{display:none} @media print{.p{display:none}}</style><p class=p>a<p hidden>b<p class=h>c<p style="display: none">d',
    );
    expect(await textOf(bytes)).toBe('a\n');
    expect(await textOf(bytes, { hidden: true })).toBe('a\nb\nc\nd\n');
  });

  test('headings, links and metadata reach the model', async () => {
    const { document } = await read(
      page('<title>T</title><meta name=Author content=Z><h2><a href=u>a</a></h2>'),
    );
    expect(document.metadata).toEqual({ title: 'T', author: 'Z', charset: 'UTF-8' });
    expect(document.body).toEqual([
      {
        kind: 'heading',
        level: 2,
        content: [{ kind: 'link', target: 'u', content: [{ kind: 'text', text: 'a' }] }],
      },
    ]);
  });
});

describe('what a browser sets apart or opens', () => {
  const styled = (rules, markup) => `<html><style>${rules}</style>${markup}`;
  testTexts([
    [
      'a rule for a tag within a class makes blocks',
      styled('.card b{display:block}', '<p class=card><i><b>a</b><b>b</b></i><p><b>c</b>d'),
      'a\nb\ncd\n',
    ],
    [
      'a rule for children leaves the others',
      styled('#x>b{display:block}', '<p id=x><b>a</b><i><b>b</b>c</i>'),
      'a\nbc\n',
    ],
    ['such a rule hides nothing', styled('nav ul{display:none}', '<nav><ul>a</ul></nav>'), 'a\n'],
    [
      'the items of a flex box stay a line',
      '<div style="display:flex"><b>a<i>b</i></b><b>c</b></div>',
      'ab c\n',
    ],
    [
      'a shadow root shows the children of its host in its slots',
      '<div><template shadowrootmode=open>Dear <slot name=n>you</slot>, <slot></slot></template>hello<b slot=n>Ivo</b></div>',
      'Dear Ivo, hello\n',
    ],
    ['a box of several choices shows them all', '<p><select multiple><option>a<option>b</select>', 'a\nb\n'],
  ]);

  test('an address is kept though its link has no words, and so is the author', async () => {
    const page =
      '<html><meta name="DC.creator" content="Eva Holm"><a href="mailto:eva%40example.com?cc=a"></a>Hi';
    expect((await read(Buffer.from(page))).document).toMatchObject({
      metadata: { author: 'Eva Holm' },
      mentions: [{ label: 'mailto', value: 'eva@example.com' }],
    });
  });
});

describe('encodings', () => {
  const declaring = (label) => `<html><meta charset="${label}"><p>Поезд уходит`;
  testTexts([
    ['the declared code page is used', iconv.encode(declaring('koi8-r'), 'koi8-r'), 'Поезд уходит\n'],
    ['UTF-8 outranks the declaration', Buffer.from(declaring('windows-1252')), 'Поезд уходит\n'],
    ['UTF-16 outranks the declaration', iconv.encode(declaring('utf-8'), 'utf-16be'), 'Поезд уходит\n'],
  ]);

  test('a false claim of UTF-8 is ignored, and reported', async () => {
    const words = 'Le café est très chaud, et la crème est fraîche.';
    expect(await read(Buffer.from(`<html><meta charset="utf-8"><p>${words}`, 'latin1'))).toMatchObject({
      text: `${words}\n`,
      warnings: [{ code: 'doubtful_text' }],
    });
  });
});

describe("a word processor's page", () => {
  const item = (level, label, text) =>
    `<p style='mso-list:l0 level${level} lfo1'><![if !supportLists]><span style='mso-list:Ignore'>${label}<span>&nbsp;&nbsp; </span></span><![endif]>${text}</p>`;
  testTexts([
    [
      'list labels appear once, by level',
      item(1, '1.', 'a') + item(2, 'o', 'b') + item(2, '§', 'c'),
      '1. a\n  • b\n  • c\n',
    ],
    [
      'tabs and runs of spaces come back',
      "<p>a<span style='mso-tab-count:2'>&nbsp; </span>b<span style='mso-spacerun:yes'>&nbsp; </span>c",
      'a\t\tb  c\n',
    ],
    ['an empty paragraph is an empty line', '<p>a</p><p><o:p>&nbsp;</o:p></p><p>b</p>', 'a\n\nb\n'],
    [
      'symbol fonts are mapped',
      "<span style='font-family:Symbol'>a</span> <font face=Wingdings>ü</font>",
      'α ✓\n',
    ],
    [
      'notes are counted through both kinds',
      `<p>a<a href="#_edn1"><![if !supportFootnotes]>[i]<![endif]></a> b<a href="#_ftn1">[1]</a></p>
       <div style='mso-element:footnote-list'><hr><div id=ftn1><p><a href="#_ftnref1">[1]</a> foot</p></div></div>
       <div id=edn1><p><a href="#_ednref1">[i]</a> end</p></div>`,
      'a[1] b[2]\n[1] end\n[2] foot\n',
    ],
    [
      'notes whose two ends do not match stay as they are shown',
      '<p>a<a href="#_ftn1">*</a><p><a href="#_ftnref1">*</a> b<div id=ftn2><a href="#_ftnref2">†</a> c</div>',
      'a*\n* b\n† c\n',
    ],
    [
      "LibreOffice's notes, header and footer take their places",
      `<div title="footer"><p>f</p></div><p>a<a href="#sdfootnote1sym">1</a></p><div title="header"><p>h</p></div>
       <div id="sdfootnote1"><p><a href="#sdfootnote1anc">1</a>n</p></div>`,
      'h\na[1]\n[1] n\nf\n',
    ],
    [
      'a comment follows the body without its marks',
      `<p>a<![if !supportAnnotations]><a href="#_msocom_1">[RV1]</a><![endif]></p>
       <div style='mso-element:comment'><![if !supportAnnotations]><div id="_com_1" class=msocomtxt><![endif]>
       <p><a href="#_msoanchor_1">[RV1]</a>b</p><![if !supportAnnotations]></div><![endif]></div>`,
      'a\n[comment] b\n',
    ],
    [
      'a text box is taken from its conditional comment',
      `<p>a<!--[if gte vml 1]><v:shape><v:textbox><![if !mso]><table><tr><td><![endif]><div><p>b</p><p>c</p></div>
       <![if !mso]></td></tr></table><![endif]></v:textbox></v:shape><![endif]--><![if !vml]><img alt="b c"><![endif]> d</p>`,
      'a d\nb\nc\n',
    ],
  ]);
});

describe('damage', () => {
  test('a comment that never ends gives a warning', async () => {
    expect(await read(page('a<!-- b'))).toMatchObject({ text: 'a\n', warnings: [{ code: 'partial' }] });
  });

  test('a page that ends in its style sheet is corrupt', async () => {
    await expect(read(Buffer.from('<html><style>p {'))).rejects.toMatchObject({ code: 'corrupt' });
  });
});
