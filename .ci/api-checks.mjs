// Two promises about the public surface: its types can be named, and it only grows.
import ts from 'typescript';
import { exportsOf, unaliased, walk } from './build/public-surface.mjs';

/**
 * The types of ours that a public signature mentions and no entry exports, as `Type, in Mentioner`. What a
 * type alias is computed from, and what a class or interface inherits, is no part of a signature.
 */
export function unexportedTypes(program, entryPaths, isOurs) {
  const checker = program.getTypeChecker();
  const exported = new Set(
    entryPaths.flatMap((path) => exportsOf(program, path)).map((symbol) => unaliased(checker, symbol)),
  );
  const isType =
    ts.SymbolFlags.Class | ts.SymbolFlags.Interface | ts.SymbolFlags.TypeAlias | ts.SymbolFlags.Enum;
  const ownDeclarations = (symbol) =>
    (symbol.declarations ?? []).filter((node) => isOurs(node.getSourceFile()));
  const isInSignature = (node) =>
    !!ts.findAncestor(
      node,
      (each) =>
        ts.isFunctionLike(each) ||
        ts.isTypeElement(each) ||
        ts.isClassElement(each) ||
        ts.isVariableDeclaration(each),
    );
  const missing = new Map();
  const reached = new Set(exported);

  for (const owner of reached) {
    for (const declaration of ownDeclarations(owner)) {
      walk(declaration, (node) => {
        const name = ts.isTypeReferenceNode(node)
          ? node.typeName
          : ts.isExpressionWithTypeArguments(node)
            ? node.expression
            : node.qualifier;
        const found = name && checker.getSymbolAtLocation(name);
        const symbol = found && unaliased(checker, found);
        if (!symbol || exported.has(symbol) || !ownDeclarations(symbol).length) return;
        reached.add(symbol);
        if (symbol.flags & isType && isInSignature(node) && !missing.has(symbol))
          missing.set(symbol, `${symbol.name}, in ${owner.name}`);
      });
    }
  }
  return [...missing.values()].sort();
}

const printer = ts.createPrinter({ removeComments: true });

/** An API report as the names that each entry exports, and the declarations by name. */
function parseReport(text) {
  const [lists, code] = text.split('\nDECLARATIONS\n');
  const exports = lists
    .trim()
    .split('\n\n')
    .slice(1)
    .flatMap((list) => {
      const [entry, ...names] = list.split(/\s+/);
      return names.map((name) => `${entry} exports ${name}`);
    });
  const declarations = new Map();
  for (const node of ts.createSourceFile('report.d.ts', code, ts.ScriptTarget.Latest, true).statements) {
    const { text: name } = (node.declarationList?.declarations[0] ?? node).name;
    declarations.set(name, [...(declarations.get(name) ?? []), node]);
  }
  return { exports, declarations };
}

const print = (node) =>
  printer.printNode(ts.EmitHint.Unspecified, node, node.getSourceFile()).replace(/\s+/g, ' ');

/** A type's members, with those that it inherits from other types of the report. */
function membersOf(name, declarations) {
  return (declarations.get(name) ?? []).flatMap((node) => [
    ...(node.members ?? []),
    ...(node.heritageClauses ?? [])
      .filter(({ token }) => token === ts.SyntaxKind.ExtendsKeyword)
      .flatMap(({ types }) => types.flatMap((base) => membersOf(base.expression.getText(), declarations))),
  ]);
}

const childrenOf = (node) => {
  const children = [];
  ts.forEachChild(node, (child) => void children.push(child));
  return children;
};
const isOptional = (node) => !!(node.questionToken ?? node.dotDotDotToken ?? node.default);

/** Whether `now` is `then`, but for new optional parameters and members, and new choices of a parameter or option. */
function hasGrownFrom(now, then, bases, isInput = false) {
  if (print(now) === print(then)) return true;
  if (isInput && ts.isUnionTypeNode(now))
    return (ts.isUnionTypeNode(then) ? then.types : [then]).every((old) =>
      now.types.some((each) => hasGrownFrom(each, old, bases)),
    );
  if (isInput && ts.isTypeReferenceNode(now) && bases(now.typeName.getText()).includes(print(then)))
    return true;
  if (ts.isTupleTypeNode(now) && ts.isTupleTypeNode(then) && ts.findAncestor(then, ts.isVariableStatement))
    return then.elements.every((old) => now.elements.some((each) => print(each) === print(old)));
  if (now.kind !== then.kind || !childrenOf(then).length) return false;
  const takesInput =
    ts.isParameter(then) ||
    (ts.isPropertySignature(then) && isOptional(then)) ||
    ts.isTypeAliasDeclaration(then);
  const olds = childrenOf(then);
  for (const child of childrenOf(now)) {
    const isRenamed = ts.isParameter(now) && child === now.name;
    if (isRenamed || (olds[0] && hasGrownFrom(child, olds[0], bases, takesInput))) olds.shift();
    else if (!isOptional(child) && !(ts.isParameter(now) && child === now.questionToken)) return false;
  }
  return !olds.length;
}

/** What the `released` API report promises and the `current` one lacks, or has changed other than by growing. */
export function brokenPromises(released, current) {
  const [then, now] = [released, current].map(parseReport);
  /** What an interface of nothing but options extends, and can therefore take the place of. */
  const bases = (name) =>
    membersOf(name, now.declarations).every(isOptional)
      ? (now.declarations.get(name) ?? [])
          .flatMap(({ heritageClauses }) => heritageClauses?.[0].types ?? [])
          .flatMap((base) => [print(base), ...bases(base.expression.getText())])
      : [];
  const broken = then.exports.filter((line) => !now.exports.includes(line));
  for (const [name, nodes] of then.declarations) {
    const successors = now.declarations.get(name) ?? [];
    const isExported = then.exports.some((line) => line.endsWith(` ${name}`));
    // A helper may go: that shows in what mentioned it. How a helper computes a type is left to the type tests.
    if (
      !isExported &&
      (!successors.length || nodes.some(({ type }) => type && ts.isConditionalTypeNode(type)))
    )
      continue;
    const isKept = (old, candidates) => candidates.some((each) => hasGrownFrom(each, old, bases));
    for (const node of nodes.filter((each) => !each.members))
      if (!isKept(node, successors)) broken.push(print(node));
    const members = membersOf(name, now.declarations);
    const promised = membersOf(name, then.declarations);
    // Users write the objects of an interface whose members are all optional.
    if (promised.length && promised.every(isOptional) && ts.isInterfaceDeclaration(nodes[0]))
      for (const member of members.filter((each) => !isOptional(each)))
        if (!promised.some((old) => old.name?.getText() === member.name?.getText()))
          broken.push(`${name} requires ${print(member)}`);
    for (const member of promised)
      if (!member.name?.getText().startsWith('#') && !isKept(member, members))
        broken.push(`${name}: ${print(member)}`);
  }
  return [...new Set(broken)];
}
