import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import MarkdownIt from 'markdown-it';
import { expect, test } from 'vitest';

const project = fileURLToPath(new URL('../..', import.meta.url));
const names = readdirSync(join(project, 'docs')).filter((name) => name.endsWith('.md'));
const pages = ['README.md', ...names.map((name) => `docs/${name}`)];

const tokensOf = (page) => new MarkdownIt().parse(readFileSync(join(project, page), 'utf8'), {});

/** As GitHub makes them of the headings. */
function anchorsOf(page) {
  const headings = tokensOf(page).filter((_, index, all) => all[index - 1]?.type === 'heading_open');
  return headings.map(({ content }) =>
    content
      .toLowerCase()
      .replace(/[^\p{L}\p{N} _-]/gu, '')
      .replaceAll(' ', '-'),
  );
}

function linksOf(page) {
  const inlines = tokensOf(page).flatMap(({ children }) => children ?? []);
  const targets = inlines.map((token) => token.attrGet('href') ?? token.attrGet('src'));
  return targets.filter((target) => target && !/^\w+:/.test(target));
}

test.each(pages)('each link of %s leads to a file and a heading that exist', (page) => {
  const broken = linksOf(page).filter((link) => {
    const [path, anchor] = link.split('#');
    const target = path === '' ? page : join(dirname(page), path);
    return (
      !existsSync(join(project, target)) || (anchor !== undefined && !anchorsOf(target).includes(anchor))
    );
  });
  expect(broken).toEqual([]);
});

test('the README links to every page', () => {
  const linked = linksOf('README.md').map((link) => link.split('#')[0]);
  expect(pages.slice(1).filter((page) => !linked.includes(page))).toEqual([]);
});
