// Decides which property names the production build shortens.
//
// Types are structural, so two properties of one name may meet anywhere. A name is therefore shortened
// everywhere or nowhere: only when each of its uses resolves to a symbol of our own that nothing outside can see.
import { debuglog } from 'node:util';
import ts from 'typescript';
import { findEscapes } from './escapes.mjs';
import { walk } from './public-surface.mjs';

/** In the order in which minifiers tend to use them, which compresses best. */
const LETTERS = [...'etnrsioalcuhdpfmgvywbxkSERCTPALOMNIDFUWBHVjqzGJKQXYZ'];

/** The language calls these by name on any object, whatever its type says. */
const PROTOCOLS = [
  'then',
  'next',
  'return',
  'throw',
  'done',
  'value',
  'toJSON',
  'toString',
  'valueOf',
  'handleEvent',
];

const isMember = (node) =>
  ts.isClassElement(node) ||
  ts.isTypeElement(node) ||
  ts.isObjectLiteralElement(node) ||
  ts.isEnumMember(node);

/** The name of the property that a node declares or uses, and the symbols that it stands for. */
function propertyAt(checker, node) {
  if (ts.isPropertyAccessExpression(node)) return [node.name, checker.getSymbolAtLocation(node.name)];
  if (ts.isBindingElement(node) && ts.isObjectBindingPattern(node.parent) && !node.dotDotDotToken) {
    const name = node.propertyName ?? node.name;
    return [
      name,
      checker
        .getTypeAtLocation(node.parent)
        .getNonNullableType()
        .getProperty(name.text ?? ''),
    ];
  }
  const isDeclaration =
    isMember(node) || (ts.isParameter(node) && ts.isParameterPropertyDeclaration(node, node.parent));
  return isDeclaration && node.name ? [node.name, node.symbol] : [];
}

/** Whether users, or a library, may put properties of their own beside this one, as a subclass does. */
function hasNeighbours(declaration, publicTypes) {
  const owner = ts.isParameter(declaration) ? declaration.parent.parent : declaration.parent;
  return (
    publicTypes.has(owner.name?.text) ||
    (ts.isClassLike(owner) &&
      owner.heritageClauses?.some(({ token }) => token === ts.SyntaxKind.ExtendsKeyword))
  );
}

/** With `NODE_DEBUG=names`, says why a name that looks internal stays long. */
function explain(name, place) {
  const file = place.getSourceFile();
  debuglog('names')(
    `${name} escapes at ${file.fileName}:${file.getLineAndCharacterOfPosition(place.getStart()).line + 1}`,
  );
}

function* shortNames(prefix, taken) {
  const pairs = LETTERS.flatMap((first) => LETTERS.map((second) => first + second));
  for (const name of [...LETTERS, ...pairs]) if (!taken.has(prefix + name)) yield prefix + name;
}

/**
 * Maps each internal property name in `files` to a short one. `published` are the public declarations. The
 * names that `favoured` files use most get the shortest.
 */
export function internalNames(checker, files, published, favoured = files) {
  const ours = new Set(files);
  const kept = new Set(PROTOCOLS);
  const publicTypes = new Set();
  const uses = new Map();
  const [guarded, read, written] = [new Set(), new Set(), new Set()];

  for (const declaration of published) {
    if (declaration.name) publicTypes.add(declaration.name.text);
    walk(declaration, (node) => {
      if (isMember(node) && node.name) kept.add(node.name.text);
      if (ts.isStringLiteral(node)) kept.add(node.text);
    });
  }

  const isInternal = (declaration) =>
    ours.has(declaration.getSourceFile()) &&
    // A module's export is read as a property after `import()`, and a global is anyone's.
    (isMember(declaration) || ts.isParameter(declaration)) &&
    !ts.findAncestor(declaration, (node) => node.flags & ts.NodeFlags.GlobalAugmentation);

  for (const file of files) {
    const weight = favoured.includes(file) ? 1000 : 1;
    walk(file, (node) => {
      if (ts.isStringLiteralLike(node) && !ts.isLiteralTypeNode(node.parent)) kept.add(node.text);
      // Lit's property bindings: html`<x-y .name=${…}>`.
      if (ts.isTemplateLiteralToken(node)) kept.add(/\.(\w+)=["']?$/.exec(node.text)?.[1]);
      const [name, symbol] = propertyAt(checker, node);
      if (!name || !ts.isIdentifier(name)) return;
      const declarations = symbol?.declarations ?? [];
      if (!declarations.length || !declarations.every(isInternal)) kept.add(name.text);
      else if (declarations.some((each) => hasNeighbours(each, publicTypes))) guarded.add(name.text);
      if (ts.isTypeElement(node)) return;
      uses.set(name.text, (uses.get(name.text) ?? 0) + weight);
      const operator = node.parent.left === node ? node.parent.operatorToken.getText() : '';
      const isDeclared = isMember(node) || ts.isParameter(node);
      if (isDeclared || /^(\?\?|\|\|)?=$/.test(operator)) written.add(name.text);
      if (!isDeclared && operator !== '=') read.add(name.text);
    });
  }
  // What we only read, someone else writes, and the other way round.
  for (const name of uses.keys()) if (!read.has(name) || !written.has(name)) kept.add(name);
  for (const [name, place] of findEscapes(checker, files, publicTypes)) {
    if (uses.has(name) && !kept.has(name)) explain(name, place);
    kept.add(name);
  }

  // A subclass may well have a field `x`, but hardly `$x`.
  const [plain, prefixed] = ['', '$'].map((prefix) => shortNames(prefix, kept));
  return new Map(
    [...uses]
      .filter(([name]) => !kept.has(name))
      .sort(([, a], [, b]) => b - a)
      .map(([name]) => [name, (guarded.has(name) ? prefixed : plain).next().value]),
  );
}
