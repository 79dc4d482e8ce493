// Finds the objects whose keys can be seen as text: those that are stored, enumerated, indexed, or handed to
// or taken from code that the compiler cannot see into. Their property names must stay as they are.
import ts from 'typescript';
import { walk } from './public-surface.mjs';

const { TypeFlags, ObjectFlags, SymbolFlags, SyntaxKind } = ts;

/** The platform's functions that take any object, and care only for its identity or its typed keys. */
const INCURIOUS = /^(Object\.(is|freeze|isFrozen|assign)|Array\.isArray|Boolean|Promise\.\w+)$/;
/** Those that read even the fields of a class's instance as text. */
const REFLECTIVE =
  /(^JSON\.stringify|^structuredClone|^Object\.(keys|entries)|\.(postMessage|pushState|replaceState))$/;

/** The property names that escape in these files, each with the first place where it does. */
export function findEscapes(checker, files, publicTypes) {
  const found = new Map();
  let place;
  const keep = (name) => found.has(name) || found.set(name, place);
  const ours = new Set(files);
  const isOurs = (symbol) => !!symbol?.declarations?.some((node) => ours.has(node.getSourceFile()));
  const typeOf = (node) => checker.getTypeAtLocation(node);
  const partsOf = (type) => (type.isUnionOrIntersection() ? type.types.flatMap(partsOf) : [type]);
  const isInstance = (type) => !!(type.symbol?.flags & SymbolFlags.Class);
  const argumentsOf = (type) =>
    type.objectFlags & ObjectFlags.Reference ? checker.getTypeArguments(type) : [];
  const isForeignGeneric = (type) => argumentsOf(type).length > 0 && !isOurs(type.symbol);
  const isOpaque = (type) =>
    type.isUnion()
      ? type.types.some(isOpaque)
      : !!(type.flags & (TypeFlags.Any | TypeFlags.Unknown | TypeFlags.NonPrimitive)) ||
        (!!(type.flags & TypeFlags.Object) &&
          !type.getProperties().length &&
          checker.typeToString(type) === '{}');

  /** `new Map()` is a `Map<any, any>` until it is assigned. */
  const isNewMap = (type) =>
    type.symbol?.name === 'Map' && argumentsOf(type).every(({ flags }) => flags & TypeFlags.Any);

  const escaped = new Set();
  /** Keeps the keys of plain data at any depth. An instance of a class is no data, unless `evenInstances`. */
  function escape(whole, evenInstances = false, depth = 0) {
    for (const type of partsOf(whole)) {
      if (escaped.has(type) || depth > 8 || (isInstance(type) && isOurs(type.symbol) && !evenInstances))
        continue;
      escaped.add(type);
      if (!(type.flags & TypeFlags.Object)) continue;
      const inside = isForeignGeneric(type)
        ? [...argumentsOf(type)]
        : checker.getIndexInfosOfType(type).map((index) => index.type);
      for (const property of type.getProperties()) {
        if (property.declarations && !isOurs(property)) continue;
        keep(property.name);
        inside.push(checker.getTypeOfSymbol(property));
      }
      for (const signature of type.getCallSignatures()) inside.push(signature.getReturnType());
      for (const each of inside) escape(each, false, depth + 1);
    }
  }

  function keepKeys(type) {
    for (const part of partsOf(type)) {
      if (part.isTypeParameter()) escape(part);
      else if (part.flags & TypeFlags.Object)
        for (const property of part.getProperties())
          if (!property.declarations || isOurs(property)) keep(property.name);
    }
  }

  const compared = new Map();
  /** A value of type `source` is used as a `target`. */
  function flow(source, target, depth = 0) {
    if (source === target || depth > 6) return;
    if (!compared.has(source)) compared.set(source, new Set());
    if (compared.get(source).has(target)) return;
    compared.get(source).add(target);
    if (isOpaque(target)) return escape(source);
    if (isOpaque(source)) return escape(target);
    const targets = partsOf(target);
    for (const from of partsOf(source)) {
      if (targets.includes(from) || !(from.flags & TypeFlags.Object)) continue;
      for (const to of targets) if (to.flags & TypeFlags.Object) flowMembers(from, to, depth + 1);
    }
  }

  function flowMembers(from, to, depth) {
    if (isForeignGeneric(from) && isForeignGeneric(to)) {
      if (isNewMap(from)) return;
      const wanted = argumentsOf(to);
      return argumentsOf(from).forEach((each, index) => flow(each, wanted[index] ?? wanted[0], depth));
    }
    const [given, expected] = [from, to].map((type) => type.getCallSignatures()[0]);
    if (given && expected) {
      flow(given.getReturnType(), expected.getReturnType(), depth);
      given.parameters.slice(0, expected.parameters.length).forEach((parameter, index) => {
        const [passed, taken] = [expected.parameters[index], parameter].map(checker.getTypeOfSymbol);
        claim(passed, taken);
        flow(passed, taken, depth);
      });
    }
    if (from.getStringIndexType()) keepKeys(to);
    for (const property of from.getProperties()) {
      const counterpart = to.getProperty(property.name);
      if (![property, counterpart].some(isOurs) && property.declarations) continue;
      const wanted = counterpart ? checker.getTypeOfSymbol(counterpart) : to.getStringIndexType();
      if (!wanted) continue;
      if (!isOurs(property) || !isOurs(counterpart)) keep(property.name);
      flow(checker.getTypeOfSymbol(property), wanted, depth);
    }
  }

  /** The code claims that what others have made has properties that its type lacks: they are theirs too. */
  function claim(source, target) {
    // From the public face of an object of ours to its interface.
    const isDowncast = target.getNonNullableType().isClassOrInterface();
    const isOutside = (part) =>
      part.isTypeParameter() ||
      // A type that is spelt out in place may be that of a public parameter.
      (part.symbol?.flags & SymbolFlags.TypeLiteral && !part.aliasSymbol) ||
      (part.symbol && !isOurs(part.symbol)) ||
      (publicTypes.has((part.aliasSymbol ?? part.symbol)?.name) && !isDowncast);
    if (!partsOf(source).some(isOutside)) return;
    for (const type of partsOf(target).filter((part) => part.flags & TypeFlags.Object && !isInstance(part))) {
      for (const property of type.getProperties().filter(isOurs)) {
        if (partsOf(source).some((part) => isOurs(part.getProperty(property.name)))) continue;
        keep(property.name);
        escape(checker.getTypeOfSymbol(property));
      }
    }
  }

  /** Whether an `any` or `unknown` that a value is put into only seems to lose track of it. */
  function staysInSight(node) {
    const isAssignment = (each) => each.operatorToken?.kind === SyntaxKind.EqualsToken;
    const use = ts.findAncestor(
      node.parent,
      (each) => ts.isCallExpression(each) || isAssignment(each) || ts.isStatement(each),
    );
    const target = use?.left ?? (use && ts.isCallExpression(use) && use.expression.expression);
    if (!target) return false;
    if (partsOf(typeOf(target)).some(isNewMap)) return true;
    const variable = ts.isIdentifier(target) && checker.getSymbolAtLocation(target)?.valueDeclaration;
    if (!variable || !ts.isVariableDeclaration(variable)) return false;
    // The compiler follows what `let x` and `const xs = []` are filled with.
    if (!variable.type) return (variable.initializer?.getText() ?? '[]') === '[]';
    let isOnlyCompared = true;
    walk(variable.parent.parent.parent, (each) => {
      if (!ts.isIdentifier(each) || each.text !== target.text || each === variable.name) return;
      isOnlyCompared &&= isAssignment(each.parent)
        ? each.parent.left === each
        : /^[!=]==$/.test(each.parent.operatorToken?.getText());
    });
    return isOnlyCompared;
  }

  /** Pairs of a type parameter and a type that it stands for somewhere. */
  const instantiations = [];
  const instantiate = (parameters = [], types = []) =>
    parameters.forEach((parameter, index) => types[index] && instantiations.push([parameter, types[index]]));

  function visitCall(call) {
    const callee = call.expression.getText();
    const types = [...(call.arguments ?? [])].map(typeOf);
    if (REFLECTIVE.test(callee) && types[0]) escape(types[0], true);
    if (callee === 'Object.assign') merge(types);
    const signature = checker.getResolvedSignature(call);
    if (signature?.target && ours.has(signature.declaration?.getSourceFile()))
      instantiate(signature.target.typeParameters, checker.getTypeArgumentsForResolvedSignature(signature));
  }

  /** Objects are merged: a short name could collide with a key that the compiler does not know of. */
  function merge(types) {
    const isOpen = (type) =>
      isOpaque(type) ||
      partsOf(type).some(
        (part) =>
          part.isTypeParameter() ||
          part.getStringIndexType() ||
          (part.isClassOrInterface() && !isOurs(part.symbol)),
      );
    if (types.some(isOpen)) types.forEach(keepKeys);
  }

  function visit(node) {
    place = node;
    const { parent } = node;
    if (ts.isCallExpression(node) || ts.isNewExpression(node)) visitCall(node);
    else if (ts.isElementAccessExpression(node)) {
      if (!(typeOf(node.argumentExpression).flags & (TypeFlags.NumberLike | TypeFlags.ESSymbolLike)))
        keepKeys(typeOf(node.expression));
    } else if (ts.isForInStatement(node)) keepKeys(typeOf(node.expression));
    else if (ts.isBinaryExpression(node) && node.operatorToken.kind === SyntaxKind.InKeyword) {
      if (!ts.isStringLiteralLike(node.left) && !ts.isPrivateIdentifier(node.left))
        keepKeys(typeOf(node.right));
    } else if (ts.isSpreadAssignment(node)) merge([typeOf(node.expression), typeOf(parent)]);
    else if (ts.isAssertionExpression(node)) claim(typeOf(node.expression), typeOf(node));
    else if (ts.isTypePredicateNode(node) && node.type) claim(typeOf(node.parameterName), typeOf(node.type));
    else if (ts.isVariableDeclaration(node) && node.flags & ts.NodeFlags.Ambient) escape(typeOf(node));
    else if (ts.isThrowStatement(node)) escape(typeOf(node.expression));
    else if (ts.isTypeReferenceNode(node) || ts.isExpressionWithTypeArguments(node)) {
      const type = typeOf(node);
      if (isOurs(type.symbol)) instantiate(type.target?.typeParameters, argumentsOf(type));
    } else if (ts.isClassLike(node)) {
      const instance = checker.getDeclaredTypeOfSymbol(typeOf(node).symbol);
      for (const base of node.heritageClauses?.flatMap(({ types }) => types) ?? [])
        flow(instance, typeOf(base));
    }

    if (!ts.isExpression(node) || ts.isPartOfTypeNode(node) || parent.name === node) {
      if (!parent || !ts.isShorthandPropertyAssignment(parent) || parent.name !== node) return;
    }
    if (ts.isCallExpression(parent) && INCURIOUS.test(parent.expression.getText())) return;
    // Not the type that a destructuring pattern suggests, whose members are all `any`.
    if (ts.isObjectLiteralExpression(node) && !node.properties.length) return;
    const context = checker.getContextualType(node, ts.ContextFlags.SkipBindingPatterns);
    if (context && !(isOpaque(context) && staysInSight(node))) flow(typeOf(node), context);
  }

  for (const file of files) walk(file, visit);
  for (let before; before !== escaped.size;) {
    before = escaped.size;
    for (const [parameter, type] of instantiations) {
      place = parameter.symbol.declarations[0];
      if (escaped.has(parameter)) escape(type);
    }
  }
  return found;
}
