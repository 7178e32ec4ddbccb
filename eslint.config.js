import js from '@eslint/js';
import globals from 'globals';
import typescript from 'typescript-eslint';

/** What each folder of `src` may import; see docs/architecture.md. */
const layers = {
  document: [],
  extractors: ['document'],
  workers: ['extractors', 'document'],
  mirror: ['document'],
  jobs: ['workers', 'mirror', 'document'],
  search: ['mirror', 'document'],
  api: ['jobs', 'search', 'workers', 'mirror', 'extractors', 'document'],
  library: ['jobs', 'search', 'workers', 'mirror', 'extractors', 'document'],
  cli: ['library', 'api', 'jobs', 'search', 'workers', 'mirror', 'extractors', 'document'],
};

function importRule(layer, allowed) {
  const forbidden = Object.keys(layers).filter((other) => other !== layer && !allowed.includes(other));
  // A slash is written \x2F because it would end the pattern inside a selector.
  const regex = `^(\\.\\.\\x2F)+(${forbidden.join('|')})\\x2F`;
  const message = `src/${layer} may import only: ${allowed.join(', ') || 'nothing'}.`;
  return {
    files: [`src/${layer}/**/*.ts`],
    rules: {
      'no-restricted-imports': ['error', { patterns: [{ regex, message }] }],
      'no-restricted-syntax': ['error', { selector: `ImportExpression[source.value=/${regex}/]`, message }],
    },
  };
}

export default typescript.config(
  { ignores: ['dist', 'out'] },
  js.configs.recommended,
  typescript.configs.recommended,
  { languageOptions: { globals: globals.node } },
  { files: ['src/api/page/**/*.js'], languageOptions: { globals: globals.browser } },
  {
    files: ['src/**/*.ts'],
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
    .map(([layer, allowed]) => importRule(layer, allowed)),
);
