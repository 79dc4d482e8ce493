import type { ESTree } from 'vite';
import type { Parse } from './parser.js';
import { read } from './read-code.js';
import { noteImport } from './read-loads.js';
import { Reader, declaredNames } from './reader.js';
import type { Expr, SourceFile, Variable } from './summary.js';

export const withoutBom = (text: string): string => text.replace(/^\uFEFF/, '');

export const emptyFile = (path: string, text: string): SourceFile => ({
  path,
  text,
  exports: new Map(),
  reexports: [],
  loads: [],
  imports: new Map(),
  classes: [],
  calls: [],
  bindingLists: [],
  shells: [],
  assignedTo: [],
});

const isTypeScript = (path: string) => /\.[cm]?tsx?$/.test(path);

/** Parses a script, or the module scripts of a page, and summarises it. */
export function readFile(path: string, content: string, parse: Parse): SourceFile {
  const text = path.endsWith('.html') ? scriptsOf(withoutBom(content)) : withoutBom(content);
  const file = emptyFile(path, text);
  // Read as UTF-8, the first character of a UTF-16 file, after its byte-order mark, has a zero byte.
  if (content.slice(0, 4).includes('\0')) {
    file.unreadable = {
      at: 0,
      message: 'This file is UTF-16 or binary, and Vite reads only UTF-8. Save it as UTF-8.',
    };
    return file;
  }
  const parsed = parse(path, text, isTypeScript(path) ? undefined : { lang: 'jsx' });
  const [error] = parsed.errors;
  if (!error) readModule(new Reader(file), parsed.program.body);
  else if (!text.includes('\uFFFD'))
    file.unreadable = { at: error.labels[0]?.start ?? 0, message: error.message };
  else
    file.unreadable = {
      at: text.indexOf('\uFFFD'),
      message: `This is not UTF-8. Save the file as UTF-8. (${error.message})`,
    };
  return file;
}

/** Keeps inline module scripts on their lines, and turns the others into imports. */
function scriptsOf(html: string): string {
  const parts = /<!--[^]*?-->|(<script\b[^>]*>)([^]*?)<\/script\s*>|[^<]+|</gi;
  const blank = (text: string) => text.replace(/[^\r\n]/g, ' ');
  return html.replace(parts, (whole, tag: string | undefined, code: string) => {
    if (!tag || !/\btype\s*=\s*["']?module\b/i.test(tag)) return blank(whole);
    const source = /\ssrc\s*=\s*(?:"([^"]*)"|'([^']*)'|([^\s>]+))/i.exec(tag)?.slice(1).join('');
    return source ? `import ${JSON.stringify(source)};${blank(whole)}` : `${blank(tag)}${code}/**/;`;
  });
}

const nameOf = (node: ESTree.ModuleExportName) => (node.type === 'Literal' ? node.value : node.name);

function readModule(reader: Reader, statements: ESTree.Program['body']): void {
  const { file } = reader;
  const importing = (source: string, name: string, at: number): Expr => ({
    type: 'import',
    source,
    name,
    file,
    at,
  });

  reader.hoist(statements);
  const imports: { source: string; at: number; names: Variable[] }[] = [];
  for (const node of statements) {
    const isType =
      ('importKind' in node && node.importKind === 'type') ||
      ('exportKind' in node && node.exportKind === 'type');
    if (!('source' in node) || !node.source || isType) continue;
    const names: Variable[] = [];
    imports.push({ source: node.source.value, at: node.start, names });
    if (node.type !== 'ImportDeclaration') continue;
    for (const each of node.specifiers) {
      const whole = each.type === 'ImportDefaultSpecifier' ? 'default' : '*';
      const name = each.type === 'ImportSpecifier' ? nameOf(each.imported) : whole;
      names.push(reader.declare(each.local.name, importing(node.source.value, name, each.start)));
    }
  }

  function readExported(statement: ESTree.Node, declaration: ESTree.Node): Expr {
    const value = read(reader, declaration);
    if (value.type === 'class') value.exportAt = statement.start;
    return value;
  }

  for (const node of statements) {
    if (node.type === 'ImportDeclaration' || ('exportKind' in node && node.exportKind === 'type')) continue;
    if (node.type === 'ExportAllDeclaration') {
      if (node.exported)
        file.exports.set(nameOf(node.exported), importing(node.source.value, '*', node.start));
      else file.reexports.push(node.source.value);
    } else if (node.type === 'ExportDefaultDeclaration') {
      file.exports.set('default', readExported(node, node.declaration));
    } else if (node.type === 'ExportNamedDeclaration') {
      if (node.declaration) readExported(node, node.declaration);
      for (const name of declaredNames(node.declaration))
        file.exports.set(name, reader.reference(name, node.start));
      for (const { local, exported, exportKind, start } of node.specifiers) {
        if (exportKind === 'type') continue;
        const name = nameOf(local);
        const value = node.source ? importing(node.source.value, name, start) : reader.reference(name, start);
        file.exports.set(nameOf(exported), value);
      }
    } else read(reader, node);
  }

  for (const { source, at, names } of imports) {
    const isForTypes = names.length > 0 && !names.some(({ isUsed }) => isUsed) && isTypeScript(file.path);
    noteImport(file, source, at, isForTypes);
  }
}
