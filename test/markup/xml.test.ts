import fc from 'fast-check';
import { SaxesParser } from 'saxes';
import { expect, test } from 'vitest';
import { childrenOf, parseXml, readTree, textOf } from '../../src/extractors/markup/xml-tree.js';
import { Namespaces, XmlReader } from '../../src/extractors/markup/xml.js';

const namespaces = new Namespaces({ w: ['urn:transitional', 'urn:strict'], '': 'urn:bare' });
const parse = (xml) => parseXml(Buffer.from(xml), namespaces);
const readerOf = (xml) => new XmlReader(Buffer.from(xml), namespaces);

const joined = (...pieces) =>
  fc.array(fc.constantFrom(...pieces), { maxLength: 4 }).map((list) => list.join(''));
const characters = [
  'a',
  'é',
  '語',
  '🍵',
  ' ',
  '\n',
  '\r\n',
  '\t',
  '>',
  '/',
  '&amp;',
  '&lt;',
  '&#10;',
  '&#x1F375;',
];
const names = fc.constantFrom('a', 'ab', 'p:a', 'q:a', 'p:é', 'q:long-name.2');
const uris = fc.constantFrom('urn:transitional', 'urn:strict', 'urn:bare', 'urn:other');
const attributeLists = fc
  .tuple(
    fc.dictionary(fc.constantFrom('a', 'x', 'p:b', 'q:c', 'xml:id'), joined(...characters, "'")),
    fc.dictionary(fc.constantFrom('xmlns', 'xmlns:p', 'xmlns:q'), uris),
    fc.constantFrom('=', ' = '),
  )
  .map(([values, bindings, equals]) =>
    Object.entries({ ...values, ...bindings })
      .map(([name, value]) =>
        value.includes("'") ? ` ${name}${equals}"${value}"` : `\n${name}${equals}'${value}'`,
      )
      .join(''),
  );
const { element: elements } = fc.letrec((tie) => ({
  node: fc.oneof(
    { maxDepth: 4 },
    joined(...characters, '"', 'x'.repeat(70), '<![CDATA[<a>&amp;]]>', '<!-- </a> " -->', '<?pi <a> ?>'),
    tie('element'),
  ),
  element: fc
    .tuple(names, attributeLists, fc.option(fc.array(tie('node'), { maxLength: 4 })))
    .map(([name, attributes, children]) =>
      children ? `<${name}${attributes}>${children.join('')}</${name} >` : `<${name}${attributes}/>`,
    ),
}));
const documents = fc
  .array(elements, { maxLength: 3 })
  .map(
    (children) =>
      `<?xml version="1.0"?><root xmlns:p="urn:strict" xmlns:q="urn:other">${children.join('')}</root>`,
  );

/** The tree by saxes, with neighbouring pieces of text joined. */
function referenceTree(xml) {
  const nameOf = ({ uri, local }) => {
    const prefix = namespaces.prefixOf(uri);
    return prefix === undefined ? `{${uri}}${local}` : prefix === '' ? local : `${prefix}:${local}`;
  };
  const open = [{ children: [] }];
  const parser = new SaxesParser({ xmlns: true });
  parser.on('opentag', (tag) => {
    const attributes = Object.values(tag.attributes).filter(({ name }) => !name.startsWith('xmlns'));
    const element = {
      name: nameOf(tag),
      attributes: new Map(attributes.map((attribute) => [nameOf(attribute), attribute.value])),
      children: [],
    };
    open.at(-1).children.push(element);
    open.push(element);
  });
  parser.on('closetag', () => open.pop());
  for (const event of ['text', 'cdata']) parser.on(event, (text) => open.at(-1).children.push(text));
  parser.write(xml).close();
  return withTextJoined(open[0].children[0]);
}

function withTextJoined(element) {
  const children = [];
  for (const child of element.children) {
    if (typeof child !== 'string') children.push(withTextJoined(child));
    else children.push((typeof children.at(-1) === 'string' ? children.pop() : '') + child);
  }
  return { ...element, children };
}

const holds = (...arbitrariesAndCheck) =>
  fc.assert(fc.property(...arbitrariesAndCheck), { seed: 7, numRuns: 300 });

test('builds the tree that saxes builds', () => {
  holds(documents, (xml) => {
    const { root, damage } = parse(xml);
    expect(damage).toBeUndefined();
    expect(withTextJoined(root)).toEqual(referenceTree(xml));
  });
});

test('skipping some elements changes nothing about the others', () => {
  holds(documents, fc.infiniteStream(fc.boolean()), (xml, choices) => {
    const reader = readerOf(xml);
    reader.nextChild(0);
    for (const child of childrenOf(referenceTree(xml))) {
      expect(reader.nextChild(1)).toBe(true);
      expect(reader.name).toBe(child.name);
      for (const [name, value] of child.attributes) expect(reader.attribute(name)).toBe(value);
      if (choices.next().value) expect(reader.readText()).toBe(textOf(child));
    }
    expect(reader.nextChild(1)).toBe(false);
    expect(reader.damage).toBeUndefined();
  });
});

test('a document cut anywhere reports damage, read or skipped', () => {
  holds(documents, fc.nat(), (xml, cut) => {
    const start = xml.slice(0, cut % xml.length);
    expect(parse(start).damage).toBeDefined();
    const reader = readerOf(start);
    while (reader.nextChild(0)) reader.skip();
    expect(reader.damage).toBeDefined();
  });
});

test.each(['<b></c>', '<b c>', '<b c=d>', '< b>', '<b/ >'])(
  'reading stops at %s and keeps what came before',
  (fault) => {
    const { root, damage } = parse(`<a>before${fault}after</a>`);
    expect(textOf(root)).toBe('before');
    expect(damage).toBeDefined();
  },
);

test('nextDescendant stays within its element', () => {
  const reader = readerOf('<r><a><b><c/></b><d/></a><e/></r>');
  reader.nextChild(0);
  reader.nextChild(1);
  const found = [];
  while (reader.nextDescendant(2)) found.push(reader.name);
  expect(found).toEqual(['b', 'c', 'd']);
  expect(reader.nextChild(1) && reader.name).toBe('e');
});

test('entities of a DTD are never expanded', () => {
  const { root, damage } = parse(
    `<!DOCTYPE a [<!-- it's --><!ENTITY e "<b>x</b>"><!ENTITY f SYSTEM "f.txt">]><a>&e;&f; & </a>`,
  );
  expect(damage).toBeUndefined();
  expect(textOf(root)).toBe('&e;&f; & ');
});

test.each([
  ['UTF-8 with a mark', Buffer.from('\ufeff<a>€é</a>')],
  ['UTF-16LE with a mark', Buffer.from('\ufeff<a>€é</a>', 'utf16le')],
  ['UTF-16BE without one', Buffer.from('<a>€é</a>', 'utf16le').swap16()],
  ['windows-1252', Buffer.from('<?xml version="1.0" encoding="windows-1252"?><a>\x80\xe9</a>', 'latin1')],
  ['UTF-8 that claims to be UTF-16', Buffer.from('<?xml version="1.0" encoding="UTF-16"?><a>€é</a>')],
])('%s is decoded', (_, bytes) => {
  expect(textOf(parse(bytes).root)).toBe('€é');
});

test('more names than the shared table holds are told apart', () => {
  const many = Array.from({ length: 20_000 }, (_, index) => `n${index}`);
  const { root } = parse(`<a>${many.map((name) => `<${name}/>`).join('')}</a>`);
  expect(childrenOf(root).map(({ name }) => name)).toEqual(many);
});

test('nesting past the limit is refused', () => {
  expect(() => parse('<a>'.repeat(300))).toThrow('TEXTMILL_MAX_NESTING');
});

test.each(['utf8', 'utf16le'])(
  'a document in %s reads the same however it is cut into chunks',
  (encoding) => {
    const bytes = Buffer.from(
      `\ufeff<?xml version="1.0"?><r xmlns:x="urn:strict"><!-- <a> --><skipped><a b=">"/><![CDATA[<a>]]></skipped>
    <x:p k="é">語 &amp; 🍵<![CDATA[<b>]]><x:q/></x:p></r>`,
      encoding,
    );
    const treeOf = (source) => {
      const xml = new XmlReader(source, namespaces);
      const trees = [];
      for (xml.nextChild(0); xml.nextChild(1);) if (xml.name === 'w:p') trees.push(readTree(xml));
      return { trees, damage: xml.damage };
    };
    expect(textOf(treeOf(bytes).trees[0])).toBe('語 & 🍵<b>');
    for (let size = 2; size < 40; size++) {
      const chunks = Array.from({ length: Math.ceil(bytes.length / size) }, (_, index) =>
        bytes.subarray(index * size, (index + 1) * size),
      );
      expect(treeOf(chunks)).toEqual(treeOf(bytes));
    }
  },
);

test('a text that never ends is refused at the limit of text, before it fills the memory', () => {
  function* endless() {
    yield Buffer.from('<r>');
    const spaces = Buffer.alloc(1024 * 1024, ' ');
    for (;;) yield spaces;
  }
  expect(() => new XmlReader(endless(), namespaces).nextChild(0)).toThrow(/TEXTMILL_MAX_TEXT_BYTES/);
});

test.each([
  ['Western', 'M\xfcller \x96 caf\xe9', 'Müller – café'],
  [
    'Cyrillic',
    '\xcf\xee\xe5\xe7\xe4 \xf3\xf5\xee\xe4\xe8\xf2 \xed\xe0 \xf0\xe0\xf1\xf1\xe2\xe5\xf2\xe5, \xe8 \xed\xe5 \xe6\xe4\xe5\xf2',
    'Поезд уходит на рассвете, и не ждет',
  ],
])('%s bytes in a document that claims UTF-8 keep their letters', (_, bytes, text) => {
  const xml = Buffer.from(`<?xml version="1.0" encoding="UTF-8"?><p>${bytes}</p>`, 'latin1');
  expect(textOf(parseXml(xml, namespaces).root)).toBe(text);
});

test.each([
  ['', 0],
  ['<!-- </s:style> -->', 1],
])('a postponed element is read once, with its prefixes, also with "%s" in it', (comment, readsAtOnce) => {
  const xml = readerOf(
    `<r xmlns:s="urn:strict"><s:style s:id="a">${comment}<s:b>é</s:b></s:style><next/></r>`,
  );
  let readCount = 0;
  xml.nextChild(0);
  xml.nextChild(1);
  const style = xml.postpone((later) => ({
    count: ++readCount,
    id: later.attribute('w:id'),
    text: later.readText(),
  }));
  expect([xml.nextChild(1), xml.name, xml.nextChild(1), xml.damage]).toEqual([
    true,
    'next',
    false,
    undefined,
  ]);
  expect(readCount).toBe(readsAtOnce);
  expect([style(), style()]).toEqual(Array(2).fill({ count: 1, id: 'a', text: 'é' }));
});

test('an attribute is known by its namespace, whatever its prefix looks like', () => {
  const xml = readerOf('<r xmlns:w="urn:other" xmlns:x="urn:strict" w:id="wrong" x:id="right"/>');
  xml.nextChild(0);
  expect(xml.attribute('w:id')).toBe('right');
});

test('a keyword is the value of its attribute, among more values than the shared table holds', () => {
  const values = [
    '',
    'a',
    'ab',
    'ba',
    'é &amp; ü',
    ...Array.from({ length: 20_000 }, (_, n) => `a ${n} in a style`),
  ];
  const tags = [...values, ...values].map((value) => `<b name="${value}"/>`);
  const xml = new XmlReader(Buffer.from(`<a>${tags.join('')}</a>`), namespaces);
  const read = [];
  xml.nextChild(0);
  while (xml.nextChild(1)) read.push(xml.keyword('name'));

  expect(read).toEqual([...values, ...values].map((value) => value.replace('&amp;', '&')));
});

test('text is tidy only with no white space but single spaces, wherever it lies', () => {
  for (const [middle, isTidy] of [
    [' ', true],
    ['  ', false],
    ['\n', false],
    ['\t', false],
    ['&#32;', false],
  ]) {
    for (let length = 0; length < 9; length++) {
      const xml = new XmlReader(Buffer.from(`<root>${'x'.repeat(length)}${middle}y</root>`), namespaces);
      xml.nextChild(0);
      xml.nextNode(1);
      expect(xml.isTidyText).toBe(isTidy);
    }
  }
});
