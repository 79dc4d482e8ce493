import { join, resolve } from 'node:path';
import ts from 'typescript';
import { productionFiles } from './production.mjs';
import { publicDeclarations } from './public-surface.mjs';

/** A compiler host that parses each file once, and finds the files in `written` before they are on disk. */
function hostOver(written, options) {
  const host = ts.createCompilerHost(options);
  const { getSourceFile, readFile, fileExists } = host;
  const parsed = new Map();
  return Object.assign(host, {
    directoryExists: undefined,
    fileExists: (path) => written.has(resolve(path)) || fileExists(path),
    readFile: (path) => written.get(resolve(path)) ?? readFile(path),
    writeFile: (path, text) => written.set(resolve(path), text),
    getSourceFile(path, ...rest) {
      if (!parsed.has(path)) parsed.set(path, getSourceFile(path, ...rest));
      return parsed.get(path);
    },
  });
}

/**
 * Compiles a project: modules and declarations as `tsc` makes them, and a production copy of the `browser`
 * entries. Gives each file's text by its path. Entries are named by their path below the root, with no extension.
 */
export async function compile(configPath, browser, { check = true } = {}) {
  const { options, fileNames } = ts.getParsedCommandLineOfConfigFile(configPath, {}, ts.sys);
  const { rootDir, outDir } = options;
  const written = new Map();
  const host = hostOver(written, options);
  const program = ts.createProgram(fileNames, options, host);
  const problems = [
    ...(check ? program.getSemanticDiagnostics() : []),
    ...program.getSyntacticDiagnostics(),
    ...program.emit().diagnostics,
  ];
  if (problems.length) throw new Error(ts.formatDiagnostics(problems, host));

  const declarations = [...written.keys()].filter((path) => path.endsWith('.d.ts'));
  const published = publicDeclarations(
    ts.createProgram(declarations, options, host),
    browser.map((entry) => join(outDir, `${entry}.d.ts`)),
    (file) => written.has(resolve(file.fileName)),
  );
  const entries = browser.flatMap((entry) => program.getSourceFile(join(rootDir, `${entry}.ts`)) ?? []);
  for (const [path, code] of await productionFiles(program, entries, [...published.keys()]))
    written.set(resolve(outDir, 'production', path), code);
  return written;
}
