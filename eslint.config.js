import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import tseslint from 'typescript-eslint';
import { noImportCycle } from './scripts/no-import-cycle.mjs';

/** The folders of src/. Each may import only from those in the rows above its own. */
const LAYERS = [
  ['math'],
  ['radio'],
  ['scenario'],
  ['kernel'],
  ['runtime'],
  ['output'],
  ['studies'],
  ['cli', 'explorer'],
];

const NODE_ONLY = { regex: '^node:|\\.node\\.js$', message: 'Only *.node.ts files and src/cli may need Node.' };

function importRules(folder, row) {
  const barred = LAYERS.slice(row)
    .flat()
    .filter((other) => other !== folder);
  const isEnd = row === LAYERS.length - 1;
  // A scenario's schema is made of every study's keys, so `scenario` may import the one file that lists them.
  const exception = folder === 'scenario' ? '(?!keys\\.js$)' : '';
  const upwards = {
    regex: `^(\\.\\./)+((${barred.join('|')})/${exception}${isEnd ? '' : '|(index\\.(node|browser))\\.js$'})`,
    message: 'Imports go one way: see docs/internals/architecture.md.',
  };
  const restrict = (...patterns) => ({ 'no-restricted-imports': ['error', { patterns }] });
  return [
    { files: [`src/${folder}/**`], rules: folder === 'cli' ? restrict(upwards) : restrict(upwards, NODE_ONLY) },
    { files: [`src/${folder}/**/*.node.ts`], rules: restrict(upwards) },
  ];
}

const UNPORTABLE = [
  'sin',
  'cos',
  'tan',
  'asin',
  'acos',
  'atan',
  'atan2',
  'exp',
  'log',
  'log2',
  'log10',
  'pow',
  'hypot',
];
const PORTABLE = 'Its last bit differs between JavaScript engines. Use src/math/portable-math.ts.';

const NO_POWER_OPERATOR = { selector: 'BinaryExpression[operator="**"]', message: PORTABLE };

const ENVIRONMENT_NAME = String.raw`Literal[value=/^(38\.901-|(sub)?urban-m[ai]cro)/]`;
const NO_ENVIRONMENT_COMPARISON = {
  selector: `:matches(BinaryExpression, SwitchCase, CallExpression[callee.property.name=/^(includes|startsWith)$/]) > ${ENVIRONMENT_NAME}`,
  message: "Do not compare an environment's name. Put the fact in its record, in src/environments.",
};

export default defineConfig(
  { ignores: ['assembly/generated', 'dist', 'wasm', 'bench/out'] },
  js.configs.recommended,
  tseslint.configs.recommended,
  {
    files: ['**/*.{js,mjs}'],
    languageOptions: { globals: { process: 'readonly', console: 'readonly', URL: 'readonly' } },
  },
  LAYERS.flatMap((folders, row) => folders.flatMap((folder) => importRules(folder, row))),
  {
    files: ['src/**/*.{ts,tsx}'],
    plugins: { local: { rules: { 'no-import-cycle': noImportCycle } } },
    rules: { 'local/no-import-cycle': 'error', 'no-restricted-syntax': ['error', NO_ENVIRONMENT_COMPARISON] },
  },
  {
    files: ['src/radio/reference/**', 'src/studies/nr/phy/reference/**'],
    rules: {
      'no-restricted-properties': [
        'error',
        { property: 'fold', message: 'The reference evaluates the printed formulas. Folded ones are for the kernel.' },
      ],
    },
  },
  {
    files: ['src/{math,radio/geometry,radio/environments,scenario,runtime,studies}/**'],
    // These define the portable functions, or only show results, or are compared within a tolerance.
    ignores: [
      'src/math/{portable-math,numbers,random}.ts',
      'src/studies/**/{output,calibration,thesis,export,matrices,reference}/**',
      'src/studies/capacity/optimize/{front-figure,optimum-table}.ts',
    ],
    rules: {
      'no-restricted-properties': [
        'error',
        ...UNPORTABLE.map((property) => ({ object: 'Math', property, message: PORTABLE })),
      ],
      'no-restricted-syntax': ['error', NO_POWER_OPERATOR, NO_ENVIRONMENT_COMPARISON],
    },
  },
  {
    files: ['assembly/**/*.ts'],
    // AssemblyScript's decorators on functions and constants are not TypeScript, so they are blanked out.
    processor: {
      preprocess: (source) => [source.replace(/@(inline|lazy)\b/g, (decorator) => ' '.repeat(decorator.length))],
      postprocess: (messages) => messages.flat(),
    },
    rules: { 'no-loss-of-precision': 'off' },
  },
);
