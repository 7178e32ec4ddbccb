import iconv from 'iconv-lite';
import { testCases } from '../support/documents.js';
import { raw, testTexts } from './support.js';

const r = String.raw;

testCases((file) => file.startsWith('rtf/') || file === 'doc/really-rtf.doc');

testTexts([
  ['\\mac is Mac Roman', raw(r`{\rtf1\mac caf\'8e}`), 'café\n'],
  ['\\pca is code page 850', raw(r`{\rtf1\pca Gr\'94\'e1e}`), 'Größe\n'],
  ['\\plain returns to the default font', r`\f1\'e4\plain\'e4`, 'дä\n'],
  ['\\deff names the default font', raw(r`{\rtf1\deff1{\fonttbl\f0 A;\f1\fcharset161 B;}\'e1}`), 'α\n'],
  ['\\cpg outranks the character set', raw(r`{\rtf1{\fonttbl{\f0\fcharset128\cpg65001 A;}}\'c3\'a9}`), 'é\n'],
  ['the name of a font may give its script', raw(r`{\rtf1{\fonttbl{\f0 Arial Cyr;}}\'e4}`), 'д\n'],
  [
    '\\fcharset0 yields to the code page in a file that names no other character set',
    raw(r`{\rtf1\ansicpg1251{\fonttbl{\f0\fcharset0 Arial;}}\'e4\'e0}`),
    'да\n',
  ],
  [
    '\\fcharset0 is Western in a file that tells scripts apart',
    raw(r`{\rtf1\ansicpg1251{\fonttbl{\f0\fcharset0 A;}{\f1\fcharset204 A;}}\'e9\f1\'e9}`),
    'éй\n',
  ],
  [
    "\\fcharset0 is Western in WordPad's files",
    raw(r`{\rtf1\ansicpg1251{\fonttbl{\f0\fcharset0 A;}}{\*\generator Riched20 10.0}\'e9}`),
    'é\n',
  ],
  ['\\dbch uses the associated double-byte font', r`\dbch\af2\loch\f0 a\dbch\'82\'a0\hich\'e9`, 'aあé\n'],
  ['\\rtlch uses the associated right-to-left font', r`\rtlch\af4\ltrch\f0\'e0\rtlch\'e0`, 'àא\n'],
  ['a line end in the source may split a double-byte character', "\\f2\\'82\r\n\\'a0", 'あ\n'],
  ['a line end in the source may split an escape', "caf\\'e\r\n9", 'café\n'],
  ['unescaped bytes are in the code page', 'caf\xe9', 'café\n'],
  [
    'unescaped UTF-8 is recognised, beside escapes',
    Buffer.from(r`{\rtf1\ansi Łódź \'e9é \u233é!}`),
    'Łódź éé é!\n',
  ],
  ['a byte-order mark and white space may come first', Buffer.from('\ufeff\r\n{\\rtf1 é}'), 'é\n'],
  ['a file saved as UTF-16 is read', iconv.encode('{\\rtf1 Дарья}', 'utf-16le', { addBOM: true }), 'Дарья\n'],
  ['\\uc ends with its group', r`{\uc2\u233 ab}\u233 ab`, 'ééb\n'],
  ['a fallback ends with its group', r`{\uc3\u233 a}bc`, 'ébc\n'],
  ['a missing fallback swallows no paragraph mark and no \\u', r`\u1076\u1072\par x`, 'да\nx\n'],
  ['a special character may be the fallback', r`\u8211\endash x`, '–x\n'],
  ['\\u may hold a whole code point', r`\u127803?`, '🌻\n'],
  ['the private-use form of a symbol is mapped', r`{\f3\u-3844\'fc}`, '✓\n'],
  ['a line separator ends the line', r`a\uc0\u8232 b`, 'a\nb\n'],
  ['\\upr gives only its Unicode version', r`{\upr{?a}{\*\ud{\u1076?a}}}`, 'дa\n'],
  ['a position tab is a tab', r`a{\ptablnone\pmartabqr}b`, 'a\tb\n'],
  ['binary data may hold braces', r`a{\pict\bin4 }}{\}b\bin1 }c`, 'abc\n'],
  ['a skipped group may hold escaped braces and backslashes', r`a{\*\x \}\\{\\\{}\\bin9}b`, 'ab\n'],
  ['a star in the middle of a group skips nothing', r`{\b\*\unknown a}{\*\cs7 b}`, 'ab\n'],
  ['a long run of formatting is passed over', `${r`\b0`.repeat(10_000)} a`, 'a\n'],
  ['a long run of escapes stays whole', r`\f2 a${r`\'82\'a0`.repeat(5000)}`, `a${'あ'.repeat(5000)}\n`],
  ["the placeholder of TextEdit's attachment is left out", 'a{{\\NeXTGraphic x.png \\width2 }\xac}b', 'ab\n'],
]);
