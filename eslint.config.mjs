import js from '@eslint/js';
import { defineConfig, globalIgnores } from 'eslint/config';
import globals from 'globals';
import ts from 'typescript-eslint';
import { layerRule } from './.ci/layer-rule.mjs';

const TESTS = ['test/**/*.ts', 'demo/**/*.test.ts'];
const off = (...rules) => Object.fromEntries(rules.map((rule) => [`@typescript-eslint/${rule}`, 'off']));

export default defineConfig(
  globalIgnores(['**/dist', '**/dist-demo', '**/.tmp', '**/scopeway-env.d.ts']),
  js.configs.recommended,
  {
    languageOptions: { globals: { ...globals.browser, ...globals.node } },
    rules: { 'no-unused-vars': ['error', { ignoreRestSiblings: true }] },
  },
  {
    files: ['**/*.ts'],
    extends: [ts.configs.recommendedTypeChecked],
    languageOptions: { parserOptions: { projectService: true, tsconfigRootDir: import.meta.dirname } },
    rules: {
      // What users' code throws passes through as it is, whatever its type.
      ...off('only-throw-error', 'prefer-promise-reject-errors'),
      '@typescript-eslint/no-unused-vars': ['error', { argsIgnorePattern: '^_', ignoreRestSiblings: true }],
    },
  },
  {
    files: ['src/**/*.ts'],
    plugins: { scopeway: { rules: { layers: layerRule } } },
    rules: { 'scopeway/layers': 'error' },
  },
  {
    // Tests carry no annotations, start promises in order to race them, and assert through getters.
    files: TESTS,
    rules: off(
      'no-explicit-any',
      'no-floating-promises',
      'no-unsafe-argument',
      'no-unsafe-assignment',
      'no-unsafe-call',
      'no-unsafe-member-access',
      'no-unsafe-return',
      'no-unused-expressions',
      'require-await',
      'restrict-template-expressions',
    ),
  },
  // Fixture apps belong to no TypeScript project of ours.
  { files: ['test/**/fixtures/**/*.ts'], extends: [ts.configs.disableTypeChecked] },
);
