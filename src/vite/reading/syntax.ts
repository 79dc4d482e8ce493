import type { ESTree } from 'vite';

type Node = ESTree.Node;

/** An expression without its parentheses, `as`, `satisfies` and `!`. */
export const bare = (node: Node): Node =>
  /^(Parenthesized|Chain|TS(As|Satisfies|NonNull|Instantiation))Expression$|^TSTypeAssertion$/.test(node.type)
    ? bare((node as ESTree.ParenthesizedExpression).expression)
    : node;

/** The names that a pattern binds or assigns. */
export function namesIn(pattern: Node | null | undefined): string[] {
  const node = pattern && bare(pattern);
  switch (node?.type) {
    case 'Identifier':
      return [node.name];
    case 'ObjectPattern':
      return node.properties.flatMap((each) => namesIn(each.type === 'Property' ? each.value : each));
    case 'ArrayPattern':
      return node.elements.flatMap(namesIn);
    case 'AssignmentPattern':
      return namesIn(node.left);
    case 'RestElement':
      return namesIn(node.argument);
    case 'TSParameterProperty':
      return namesIn(node.parameter);
    default:
      return [];
  }
}
