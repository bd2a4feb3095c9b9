import js from '@eslint/js';
import { defineConfig, globalIgnores } from 'eslint/config';
import globals from 'globals';
import tseslint from 'typescript-eslint';

/** From the top down. A folder imports from later layers only, never from a neighbour in its own. */
const layers = [
  ['cli'],
  ['workers', 'io', 'plot'],
  ['solvers'],
  ['discretization'],
  ['numerics'],
  ['common'],
];
const solverFamilies = ['tomography', 'bayes', 'coefficients', 'shapes', 'cauchy', 'forward'];

/** ECMAScript leaves the rounding of these to the engine. `Math.sqrt` is correctly rounded everywhere. */
const engineDependent =
  'acos acosh asin asinh atan atan2 atanh cbrt cos cosh exp expm1 hypot log log10 log1p log2 pow random sin sinh tan tanh';
const useTheCore = 'Differs between engines; use the core (src/numerics/elementary.ts, src/numerics/random).';
const misreadsTable =
  'Between 1.6e6 and 2²² the standard library reads before its table of 2/π, and may miss the quadrant; use elementary/scalar.';

/**
 * @param {string} folder
 * @param {string[]} forbidden
 */
function restrictImports(folder, forbidden) {
  const patterns = [
    { regex: `^(\\.\\./)+(.*/)?(${forbidden.join('|')})/`, message: 'Imports point down the layers.' },
    { regex: '^(\\.\\./)+index\\.js$', message: 'Import the module that defines it, not an entry point.' },
    { regex: '^node:', message: 'Only the command line may depend on Node.' },
  ];
  return { files: [`${folder}/**/*.ts`], rules: { 'no-restricted-imports': ['error', { patterns }] } };
}

/** @param {string} folder */
function foldersAbove(folder) {
  const depth = layers.findIndex((layer) => layer.includes(folder));
  return layers
    .slice(0, depth + 1)
    .flat()
    .filter((other) => other !== folder);
}

export default defineConfig(
  globalIgnores(['build', 'dist', 'output', 'bindings/generated']),
  js.configs.recommended,
  tseslint.configs.strict,
  { files: ['**/*.js', '**/*.cjs', 'test/**'], languageOptions: { globals: globals.node } },
  {
    files: ['test/runtimes/app/**', 'test/playground/**'],
    languageOptions: { globals: { ...globals.browser, ...globals.worker } },
  },
  { files: ['**/*.cjs'], rules: { '@typescript-eslint/no-require-imports': 'off' } },
  {
    files: ['src/**', 'bindings/**', 'assembly/**'],
    ignores: ['assembly/__tests__/**'],
    rules: { '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }] },
  },
  {
    files: ['src/**', 'bindings/**'],
    rules: {
      eqeqeq: 'error',
      'no-console': 'error',
      'no-restricted-properties': [
        'error',
        ...engineDependent.split(' ').map((property) => ({ object: 'Math', property, message: useTheCore })),
      ],
      'no-restricted-syntax': ['error', { selector: '[operator=/^\\*\\*=?$/]', message: useTheCore }],
    },
  },
  ...layers
    .slice(1)
    .flat()
    .map((folder) => restrictImports(`src/${folder}`, foldersAbove(folder))),
  ...solverFamilies.map((family) =>
    restrictImports(`src/solvers/${family}`, [
      ...foldersAbove('solvers'),
      ...solverFamilies.filter((other) => other !== family),
    ]),
  ),
  restrictImports('bindings', ['src']),
  {
    files: ['assembly/**'],
    // AssemblyScript has decorators on functions, and 64-bit integer literals.
    languageOptions: { parserOptions: { allowInvalidAST: true } },
    rules: { 'no-loss-of-precision': 'off' },
  },
  {
    files: ['assembly/**'],
    // These two reduce their angles to π/4 themselves.
    ignores: ['assembly/__tests__/**', 'assembly/complex.ts', 'assembly/elementary/trigonometric.ts'],
    rules: {
      'no-restricted-properties': [
        'error',
        ...['sin', 'cos', 'tan'].map((property) => ({ object: 'Math', property, message: misreadsTable })),
      ],
    },
  },
);
