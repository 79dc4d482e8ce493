import type { ESTree } from 'vite';
import { namesIn } from '../reading/syntax.js';

export type Node = ESTree.Node;

const TYPE_FIELDS = /^(type(Annotation|Arguments|Parameters)|returnType|superTypeArguments|implements)$/;
const TYPE_NODES = /^TS(InterfaceDeclaration|TypeAliasDeclaration|DeclareFunction|IndexSignature)$/;

export const isFunction = (node: Node): node is ESTree.Function | ESTree.ArrowFunctionExpression =>
  /^(Function(Declaration|Expression)|ArrowFunctionExpression)$/.test(node.type);

/** Whether the compiler leaves nothing of it. */
export const isErased = (node: Node): boolean =>
  TYPE_NODES.test(node.type) || ('declare' in node && !!node.declare);

/** The nodes directly inside one, without types, and without names that are only the key of a property. */
export function childrenOf(node: Node): Node[] {
  const children: Node[] = [];
  for (const [field, value] of Object.entries(node)) {
    if (typeof value !== 'object' || field === 'parent' || TYPE_FIELDS.test(field)) continue;
    const isName = /^(key|property|label|meta)$/.test(field) && !('computed' in node && node.computed);
    if (isName) continue;
    for (const child of [value].flat() as (Node | null)[])
      if (child?.type && !isErased(child)) children.push(child);
  }
  return children;
}

/** The names that a statement declares. */
export function declaredBy(node: Node | null): string[] {
  if (node?.type === 'VariableDeclaration') return node.declarations.flatMap(({ id }) => namesIn(id));
  const isNamed = node && /^(Function|Class|TSEnum)Declaration$/.test(node.type);
  return isNamed ? namesIn((node as ESTree.Function).id) : [];
}

/** The names that hide outer ones inside a node. A `var` counts only in its block, which errs towards a use. */
function boundIn(node: Node): string[] {
  if (isFunction(node)) {
    const own = node.type === 'FunctionExpression' ? namesIn(node.id) : [];
    return [...own, ...node.params.flatMap(namesIn)];
  }
  if (node.type === 'BlockStatement' || node.type === 'StaticBlock') return node.body.flatMap(declaredBy);
  if (node.type === 'CatchClause') return namesIn(node.param);
  if (node.type === 'ForStatement') return declaredBy(node.init);
  return node.type === 'ForOfStatement' || node.type === 'ForInStatement' ? declaredBy(node.left) : [];
}

/** Where in the top-level statement a node is. */
export interface Context {
  readonly hidden: ReadonlySet<string>;
  /** It runs only when a function is called or an instance made. */
  readonly isLater: boolean;
}

export const AT_TOP: Context = { hidden: new Set(), isLater: false };

/** Visits a node and all inside it, except what is inside one for which `visit` gives `false`. */
export function walk(node: Node, context: Context, visit: (node: Node, context: Context) => unknown): void {
  if (visit(node, context) === false) return;
  const bound = boundIn(node);
  const hidden = bound.length ? new Set([...context.hidden, ...bound]) : context.hidden;
  const isField = (node.type === 'PropertyDefinition' || node.type === 'AccessorProperty') && !node.static;
  for (const child of childrenOf(node)) {
    const isLater = context.isLater || isFunction(node) || (isField && child === node.value);
    walk(child, { hidden, isLater }, visit);
  }
}

/** The names that a node assigns to. */
export function assignedBy(node: Node): string[] {
  if (node.type === 'UpdateExpression') return namesIn(node.argument);
  const isAssignment = /^(AssignmentExpression|For(In|Of)Statement)$/.test(node.type);
  return isAssignment ? namesIn((node as ESTree.AssignmentExpression).left) : [];
}

export const isCall = ({ type }: Node): boolean => /^(Call|New|TaggedTemplate)Expression$/.test(type);

export const isAwait = (node: Node): boolean =>
  node.type === 'AwaitExpression' || (node.type === 'ForOfStatement' && node.await);
