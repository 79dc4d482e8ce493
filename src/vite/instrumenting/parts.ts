import type { ESTree } from 'vite';
import { bare } from '../reading/syntax.js';
import { AT_TOP, type Node, childrenOf, isCall, isFunction } from './names.js';
import { canWrap, spanOf } from './read-statement.js';

/** Whether it could mean something else in the next version of its class or object, though its text is the same. */
function isTiedToOwner(node: Node, hasOwnThis = false): boolean {
  if (node.type === 'ThisExpression') return !hasOwnThis;
  if (node.type === 'Super' || node.type === 'PrivateIdentifier') return true;
  if (node.type === 'MemberExpression' && node.property.type === 'PrivateIdentifier') return true;
  const rebinds = isFunction(node) && node.type !== 'ArrowFunctionExpression';
  return childrenOf(node).some((child) => isTiedToOwner(child, hasOwnThis || rebinds));
}

const canKeep = (node: Node) => canWrap(node) && !isTiedToOwner(node);

const inAll = (nodes: readonly (Node | null | undefined)[], isInLiteral = false) =>
  nodes.flatMap((each) => partsIn(each, isInLiteral));

function inClass({ type, id, decorators, body }: ESTree.Class): Node[] {
  const parts = inAll([
    ...decorators.map(({ expression }) => expression),
    ...body.body.map((member) =>
      member.type === 'PropertyDefinition' && member.static ? member.value : null,
    ),
  ]);
  // The inner name of a class expression is no cell's, so nothing would say that it has changed.
  return parts.filter(
    (part) => !(type === 'ClassExpression' && id && spanOf(part, AT_TOP).names.has(id.name)),
  );
}

function inProperty(property: ESTree.ObjectPropertyKind): Node[] {
  if (property.type === 'SpreadElement') return partsIn(property);
  if (property.method) return canKeep(property) ? [property] : [];
  return property.kind === 'init' ? partsIn(property.value, true) : [];
}

/**
 * The calls, functions and methods that stand in literals, such as a route's resolvers and bindings. If they kept no
 * value of their own, one edited route would make every other route of its table look edited.
 */
export function partsIn(given: Node | null | undefined, isInLiteral = false): Node[] {
  const node = given && bare(given);
  if (!node) return [];
  switch (node.type) {
    case 'VariableDeclaration':
      return inAll(node.declarations.map(({ init }) => init));
    case 'ExpressionStatement':
      return partsIn(node.expression);
    case 'AssignmentExpression':
      return partsIn(node.right);
    case 'ClassDeclaration':
    case 'ClassExpression':
      return inClass(node);
    case 'ArrayExpression':
      return inAll(node.elements, true);
    case 'ObjectExpression':
      return node.properties.flatMap(inProperty);
    case 'SpreadElement':
      // An iterator is good for one use.
      return partsIn(node.argument);
    case 'ConditionalExpression':
      return inAll([node.consequent, node.alternate], isInLiteral);
    case 'LogicalExpression':
      return inAll([node.left, node.right], isInLiteral);
    default: {
      const isOwn = isInLiteral && (isCall(node) || isFunction(node)) && canKeep(node);
      const inner = node.type === 'CallExpression' ? inAll(node.arguments) : [];
      return isOwn ? [given, ...inner] : inner;
    }
  }
}
