import { expect, test } from 'vitest';
import { textOf } from '../support/documents.js';
import { flatOdt, p, style } from './build.js';

const level = (number, attributes, element = 'list-level-style-number') =>
  `<text:${element} text:level="${number}" ${attributes}/>`;
const listStyle = (name, levels, attributes = '') =>
  `<text:list-style style:name="${name}" ${attributes}>${levels}</text:list-style>`;
const digits = 'style:num-format="1" style:num-suffix="."';
const list = (items, name) => `<text:list${name ? ` text:style-name="${name}"` : ''}>${items}</text:list>`;
const item = (content, attributes = '') => `<text:list-item ${attributes}>${content}</text:list-item>`;
const heading = (text, attributes = '') => `<text:h text:outline-level="1" ${attributes}>${text}</text:h>`;
const numbered = (text) =>
  `<text:numbered-paragraph text:list-id="n" text:style-name="Digits">${p(text)}</text:numbered-paragraph>`;

const parts = {
  front: `<office:styles><text:outline-style style:name="Outline">
    ${level(1, 'style:num-format="I"', 'outline-level-style')}</text:outline-style></office:styles>`,
  styles: [
    listStyle('Digits', level(1, digits) + level(2, `${digits} text:display-levels="2"`)),
    listStyle('Letters', level(1, 'style:num-format="a" text:start-value="28"')),
    listStyle('Doubled', level(1, 'style:num-format="a" text:start-value="28" style:num-letter-sync="true"')),
    listStyle('Circled', level(1, 'style:num-format="①, ②, ③, ..."')),
    listStyle('Word', level(1, 'style:num-format="" style:num-prefix="Note:"')),
    listStyle(
      'Template',
      level(1, digits) + level(2, 'style:num-format="a" loext:num-list-format="%1%-%2%)"'),
    ),
    listStyle('Through', level(1, digits) + level(2, digits), 'text:consecutive-numbering="true"'),
    style('InDigits', 'paragraph', 'style:list-style-name="Digits"'),
    style('Bare', 'paragraph', 'style:list-style-name=""'),
  ].join(''),
};
const [a, b, c] = ['a', 'b', 'c'].map((text) => item(p(text)));

test.each([
  ['letters go on aa, ab', list(a, 'Letters'), 'ab a\n'],
  ['synchronised letters go on aa, bb', list(a, 'Doubled'), 'bb a\n'],
  ['a format may be given by its first numbers', list(a + b, 'Circled'), '① a\n② b\n'],
  ['a level without a number shows its fixed text', list(a, 'Word'), 'Note: a\n'],
  ['a template joins the levels', list(item(p('a') + list(b)), 'Template'), '1. a\n  1-a) b\n'],
  [
    'consecutive numbers run through the levels',
    list(item(p('a') + list(b)) + c, 'Through'),
    '1. a\n  2. b\n3. c\n',
  ],
  ["a list without a style takes its paragraphs'", list(item(p('a', 'InDigits'))), '1. a\n'],
  ['a list without any style has bullets', list(a), '• a\n'],
  [
    'a stored number serves where no style does',
    list(item(`<text:number>7)</text:number>${p('a')}`)),
    '7) a\n',
  ],
  [
    'an item may have a style of its own',
    list(a + item(p('b'), 'text:style-override="Circled"'), 'Digits'),
    '1. a\n② b\n',
  ],
  ['a skipped level counts as begun', list(item(list(a)) + b, 'Digits'), '  1.1. a\n2. b\n'],
  [
    'an item that only holds a sublist takes no number',
    list(a + item(list(b)) + c, 'Digits'),
    '1. a\n  1.1. b\n2. c\n',
  ],
  [
    'a second sublist starts again',
    list(item(p('a') + list(b) + list(c)), 'Digits'),
    '1. a\n  1.1. b\n  1.1. c\n',
  ],
  [
    'an impossible start value is ignored',
    list(item(p('a'), 'text:start-value="327601520"'), 'Digits'),
    '1. a\n',
  ],
  ['numbered paragraphs of one list count on', numbered('a') + p('b') + numbered('c'), '1. a\nb\n2. c\n'],
  [
    "a heading in a list has the list's number",
    list(item(heading('a')), 'Digits') + heading('b'),
    '1. a\nI b\n',
  ],
  [
    'a list in the outline style shares its count',
    heading('a') + list(item(heading('b')), 'Outline'),
    'I a\nII b\n',
  ],
  [
    'a style can take the number off a heading',
    heading('a', 'text:style-name="Bare"') + heading('b'),
    'a\nI b\n',
  ],
  [
    'a heading can restart the count',
    heading('a') + heading('b', 'text:restart-numbering="true"'),
    'I a\nI b\n',
  ],
])('%s', async (_, body, text) => {
  expect(await textOf(flatOdt(body, parts))).toBe(text);
});
