import { readdirSync } from 'node:fs';
import js from '@eslint/js';
import globals from 'globals';
import typescript from 'typescript-eslint';

/** What each folder of `src` may import; see docs/architecture.md. */
const layers = {
  document: [],
  ocr: ['layout', 'document'],
  layout: ['document'],
  extractors: ['layout', 'ocr', 'document'],
  workers: ['extractors', 'ocr', 'document'],
  mirror: ['document'],
  jobs: ['workers', 'mirror', 'document'],
  search: ['mirror', 'document'],
  names: ['search', 'mirror', 'document'],
  api: ['names', 'jobs', 'search', 'workers', 'mirror', 'extractors', 'document'],
  library: ['names', 'jobs', 'search', 'workers', 'mirror', 'extractors', 'document'],
  mcp: ['names', 'jobs', 'search', 'mirror', 'document'],
  cli: ['mcp', 'library', 'api', 'names', 'jobs', 'search', 'workers', 'mirror', 'extractors', 'document'],
};

/** The folders of `src/extractors` that formats share, and which of the others each may import. */
const sharedByFormats = {
  markup: [],
  containers: ['markup'],
  office: ['containers', 'markup'],
};

/** They look at their pictures themselves, to choose what OCR is to read. */
const formatsWithScans = ['pdf', 'pictures'];

const extractorFolders = readdirSync(new URL('src/extractors', import.meta.url), { withFileTypes: true })
  .filter((entry) => entry.isDirectory() && entry.name !== 'loop')
  .map((entry) => entry.name);

function othersThan(names, allowed) {
  return names.filter((name) => !allowed.includes(name));
}

function importRule(folder, allowed, forbidden) {
  // A slash is written \x2F because it would end the pattern inside a selector.
  const regex = `^(\\.\\.\\x2F)+(${forbidden.join('|')})\\x2F`;
  const message = `src/${folder} may import only: ${allowed.join(', ') || 'nothing'}.`;
  return {
    files: [`src/${folder}/**/*.{ts,tsx}`],
    rules: {
      'no-restricted-imports': ['error', { patterns: [{ regex, message }] }],
      'no-restricted-syntax': ['error', { selector: `ImportExpression[source.value=/${regex}/]`, message }],
    },
  };
}

function layerRule([layer, allowed]) {
  return importRule(layer, allowed, othersThan(Object.keys(layers), [layer, ...allowed]));
}

/** A format reaches another only through the `Reading` that the loop gives it. */
function extractorRule(folder) {
  const allowed = ['document', ...(sharedByFormats[folder] ?? ['layout', ...Object.keys(sharedByFormats)])];
  if (formatsWithScans.includes(folder)) allowed.push('ocr');
  const others = othersThan([...Object.keys(layers), ...extractorFolders], [folder, ...allowed]);
  const rule = importRule(`extractors/${folder}`, allowed, others);
  const loop = {
    regex: '^(\\.\\.\\x2F)+loop\\x2F',
    message: 'Ask the `Reading` instead.',
  };
  rule.rules['no-restricted-imports'][1].patterns.push(loop);
  return rule;
}

export default typescript.config(
  { ignores: ['dist', 'out'] },
  js.configs.recommended,
  typescript.configs.recommended,
  { languageOptions: { globals: globals.node } },
  {
    files: ['src/**/*.{ts,tsx}'],
    languageOptions: { parserOptions: { projectService: true } },
    rules: {
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
      '@typescript-eslint/no-floating-promises': 'error',
      '@typescript-eslint/no-misused-promises': 'error',
      '@typescript-eslint/switch-exhaustiveness-check': [
        'error',
        { considerDefaultExhaustiveForUnions: true },
      ],
    },
  },
  { files: ['src/**/*.cts'], rules: { '@typescript-eslint/no-require-imports': 'off' } },
  // Document formats are full of control characters, and their patterns must name them.
  { rules: { 'no-control-regex': 'off', eqeqeq: 'error' } },
  Object.entries(layers)
    .filter(([layer]) => layer !== 'cli')
    .map(layerRule),
  extractorFolders.map(extractorRule),
);
