// The copy of the package that the `production` export condition selects: a file for each source file.
import { relative } from 'node:path';
import { transform } from 'esbuild';
import { minify } from 'terser';
import ts from 'typescript';
import { internalNames } from './internal-names.mjs';
import { stripDevelopment } from './strip-development.mjs';
import { walk } from './public-surface.mjs';

/**
 * Rewrites that an app's esbuild would not make. Variables and classes keep their names, functions are not
 * inlined, which would make a closure at each call, and a getter may have an effect.
 */
const TERSER = {
  module: true,
  ecma: 2022,
  mangle: false,
  keep_classnames: true,
  compress: { passes: 2, reduce_funcs: false, inline: false, pure_getters: false },
  format: { beautify: true, indent_level: 2, preserve_annotations: true, comments: /@vite-ignore|webpack/ },
};

/** The files of our own that these import at any remove, themselves included. */
function reachedFrom(program, entries) {
  const checker = program.getTypeChecker();
  const files = new Set(entries);
  for (const file of files) {
    walk(file, (node) => {
      const isImport = ts.isCallExpression(node) && node.expression.kind === ts.SyntaxKind.ImportKeyword;
      const specifier = isImport ? node.arguments[0] : node.moduleSpecifier;
      const target = specifier && checker.getSymbolAtLocation(specifier)?.declarations?.find(ts.isSourceFile);
      if (target && !target.isDeclarationFile) files.add(target);
    });
  }
  return [...files];
}

const BARE_IMPORT = /^import ["'](.+)["'];\n+/gm;

/** An import whose names have all gone stays as a bare one, of which an app's esbuild warns. */
function withoutEmptiedImports(code, original) {
  const written = [...original.matchAll(BARE_IMPORT)].map(([, source]) => source);
  return code.replace(BARE_IMPORT, (line, source) => (written.includes(source) ? line : ''));
}

/** The production code of `entries` and what they import, by path below the root. The first is made smallest. */
export async function productionFiles(program, entries, published) {
  const checker = program.getTypeChecker();
  const files = reachedFrom(program, entries);
  const names = internalNames(checker, files, published, reachedFrom(program, entries.slice(0, 1)));
  const options = {
    format: 'esm',
    target: 'es2022',
    minifySyntax: true,
    treeShaking: true,
    mangleProps: new RegExp(`^(${[...names.keys()].join('|').replaceAll('$', '\\$')})$`),
    mangleCache: Object.fromEntries(names),
  };
  const output = [];
  for (const file of files) {
    const write = (path, code) =>
      path.endsWith('.js') && output.push([relative(program.getCompilerOptions().outDir, path), code]);
    program.emit(file, write, undefined, false, { before: [stripDevelopment(checker)] });
  }
  const shorten = async (code) => (await minify((await transform(code, options)).code, TERSER)).code;
  return Promise.all(
    output.map(async ([path, code]) => [path, withoutEmptiedImports(await shorten(code), code)]),
  );
}
