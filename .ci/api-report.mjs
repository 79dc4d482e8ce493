// Describes the built package's public surface: `.ci/api-report.txt` and `custom-elements.json`.
// Run as a script (`npm run api`) it writes both; test/package compares them with what is committed.
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { create, ts as analyzerTs } from '@custom-elements-manifest/analyzer';
import ts from 'typescript';
import { unexportedTypes } from './api-checks.mjs';
import { exportsOf, publicDeclarations, unaliased } from './build/public-surface.mjs';

const root = join(import.meta.dirname, '..');
const read = (path) => readFileSync(join(root, path), 'utf8');

/** The report's text, the exports that have no doc comment, and the types that should be exported. */
export function apiReport() {
  const entries = Object.entries(JSON.parse(read('package.json')).exports).filter(([, { types }]) => types);
  const files = entries.map(([, { types }]) => join(root, types));
  const program = ts.createProgram(files, { module: ts.ModuleKind.NodeNext, types: [] });
  const checker = program.getTypeChecker();
  const printer = ts.createPrinter({ removeComments: true, newLine: ts.NewLineKind.LineFeed });
  const dist = join(root, 'dist').replaceAll('\\', '/');
  const isOurs = (file) => file.fileName.startsWith(dist);
  const undocumented = new Set();
  const declarations = [...publicDeclarations(program, files, isOurs)].map(([node, symbol]) => [
    symbol.name,
    printer
      .printNode(ts.EmitHint.Unspecified, node, node.getSourceFile())
      .replace(/^(export )?(declare )?/, ''),
  ]);

  const lists = entries.map(([path], index) => {
    const exported = exportsOf(program, files[index]);
    for (const symbol of exported.map((each) => unaliased(checker, each))) {
      if (!symbol.getDocumentationComment(checker).length) undocumented.add(symbol.name);
    }
    const names = exported.map(({ name }) => `  ${name}`).sort();
    return `scopeway${path.slice(1)}\n${names.join('\n')}`;
  });
  const sorted = declarations.map((pair) => pair.join('\0')).sort();
  const text = ['EXPORTS', ...lists, 'DECLARATIONS', ...sorted.map((pair) => pair.split('\0')[1])].join(
    '\n\n',
  );
  return {
    text: `${text}\n`,
    undocumented: [...undocumented],
    unexported: unexportedTypes(program, files, isOurs),
  };
}

const ELEMENT_SOURCES = [
  'src/elements/route-shell.ts',
  'src/elements/route-outlet.ts',
  'src/elements/scope-provider.ts',
  'src/elements/features/markup.ts',
  'src/devtools/scope-inspector.ts',
];

/** The custom-elements manifest: the public members of each element, under the entry point that defines it. */
export function elementsManifest() {
  const parse = (path) => analyzerTs.createSourceFile(path, read(path), analyzerTs.ScriptTarget.ES2022, true);
  const { schemaVersion, modules } = create({ modules: ELEMENT_SOURCES.map(parse) });
  const isPublic = ({ name, privacy = 'public', static: isStatic }) =>
    privacy === 'public' && !isStatic && !name.startsWith('#');

  function entryPoint(path, folder) {
    const elements = modules
      .filter((module) => module.path.startsWith(folder))
      .flatMap((module) => module.declarations.filter(({ tagName }) => tagName))
      .map(({ superclass, members = [], ...element }) => ({ ...element, members: members.filter(isPublic) }));
    const exports = elements.flatMap(({ name, tagName }) => [
      { kind: 'js', name, declaration: { name, module: path } },
      { kind: 'custom-element-definition', name: tagName, declaration: { name, module: path } },
    ]);
    return { kind: 'javascript-module', path, declarations: elements, exports };
  }

  const entryPoints = [
    entryPoint('dist/index.js', 'src/elements'),
    entryPoint('dist/devtools/index.js', 'src/devtools'),
  ];
  return `${JSON.stringify({ schemaVersion, modules: entryPoints }, null, 2)}\n`;
}

if (process.argv[1] === import.meta.filename) {
  writeFileSync(join(root, '.ci/api-report.txt'), apiReport().text);
  writeFileSync(join(root, 'custom-elements.json'), elementsManifest());
}
