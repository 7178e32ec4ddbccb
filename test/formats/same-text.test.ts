import { describe, expect, test } from 'vitest';
import { fixture, read, textOf } from '../support/documents.js';

const expected = fixture('formats/features.txt').toString();

describe.each(['fodt', 'odt', 'docx', 'doc', 'rtf'])(
  'one document with every feature, saved as %s',
  (extension) => {
    const bytes = fixture(`formats/features.${extension}`);

    test('gives the same text, and no warning', async () => {
      const { text, warnings } = await read(bytes);
      expect(text).toBe(expected);
      expect(warnings).toEqual([]);
    });

    test('gives the same hidden text', async () => {
      expect(await textOf(bytes, { hidden: true })).toBe(expected.replace('is small', 'is secretly small'));
    });

    test('gives the same headings, links and metadata', async () => {
      const { body, metadata } = (await read(bytes)).document;
      const headings = body
        .filter(({ kind }) => kind === 'heading')
        .map(({ level, label }) => [level, label]);
      const links = body.flatMap(({ content = [] }) => content).filter(({ kind }) => kind === 'link');
      expect(headings).toEqual([
        [1, '1'],
        [2, '1.1'],
        [1, '2'],
      ]);
      expect(links.map(({ target }) => target)).toEqual(['https://example.org/map']);
      expect(metadata).toMatchObject({
        title: 'Orchard handbook',
        author: 'Zoë Marl',
        created: '2024-03-01T09:30:00Z',
      });
    });
  },
);
