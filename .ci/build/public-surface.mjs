// Reads the published declarations, from which `@internal` members have been stripped.
import ts from 'typescript';

export function walk(node, visit) {
  visit(node);
  ts.forEachChild(node, (child) => walk(child, visit));
}

export const unaliased = (checker, symbol) =>
  symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol;

export function exportsOf(program, path) {
  const checker = program.getTypeChecker();
  const file = program.getSourceFile(path);
  return file ? checker.getExportsOfModule(checker.getSymbolAtLocation(file)) : [];
}

/** Our top-level declarations that the entries export or, at any remove, mention: each with its symbol. */
export function publicDeclarations(program, entryPaths, isOurs) {
  const checker = program.getTypeChecker();
  const found = new Map();

  function record(symbol) {
    for (const declaration of symbol.declarations ?? []) {
      const node = ts.isVariableDeclaration(declaration) ? declaration.parent.parent : declaration;
      const file = node.getSourceFile();
      const isTopLevel = node.parent === file || (node.parent && ts.isModuleBlock(node.parent));
      if (!isOurs(file) || !isTopLevel || found.has(node)) continue;
      found.set(node, symbol);
      walk(node, (child) => {
        const mentioned = ts.isIdentifier(child) && checker.getSymbolAtLocation(child);
        if (mentioned) record(unaliased(checker, mentioned));
      });
    }
  }

  for (const symbol of entryPaths.flatMap((path) => exportsOf(program, path)))
    record(unaliased(checker, symbol));
  return found;
}
