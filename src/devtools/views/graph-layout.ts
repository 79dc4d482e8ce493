import { getOrAdd } from '../journal.js';
import type { Injection, InjectionEnd } from '../snapshot.js';

export const NODE = { width: 156, height: 40 };
const GAP = { x: 56, y: 12 };
const PADDING = 16;

export interface PlacedNode extends InjectionEnd {
  readonly askers: PlacedNode[];
  readonly needs: PlacedNode[];
  column: number;
  x: number;
  y: number;
}

export interface Layout {
  /** Column by column, top to bottom. */
  readonly nodes: PlacedNode[];
  readonly width: number;
  readonly height: number;
}

/** Puts each node to the right of all that inject it. An edge that closes a cycle is left to run backwards. */
function assignColumns(nodes: PlacedNode[]): void {
  const seen = new Set<PlacedNode>();
  const place = (node: PlacedNode): number => {
    if (seen.has(node)) return node.column;
    seen.add(node);
    return (node.column = Math.max(-1, ...node.askers.map(place)) + 1);
  };
  nodes.forEach(place);
  // One that nothing injects moves up to what it needs, which keeps its edges from crossing other columns.
  for (const node of nodes) {
    if (!node.askers.length)
      node.column = Math.max(0, Math.min(...node.needs.map(({ column }) => column)) - 1);
  }
}

/** Stacks a column, each node as near as it can be to the height of its neighbours. */
function stack(column: PlacedNode[], neighboursOf: (node: PlacedNode) => PlacedNode[]): void {
  const wishes = column.map((node) => {
    const neighbours = neighboursOf(node);
    return {
      node,
      y: neighbours.length ? neighbours.reduce((sum, { y }) => sum + y, 0) / neighbours.length : node.y,
    };
  });
  let free = PADDING;
  for (const { node, y } of wishes.sort((a, b) => a.y - b.y)) {
    node.y = Math.round(Math.max(free, y));
    free = node.y + NODE.height + GAP.y;
  }
}

/** Lays injections out from left to right. */
export function layOut(injections: readonly Injection[]): Layout {
  const byKey = new Map<string, PlacedNode>();
  const nodeFor = (end: InjectionEnd) =>
    getOrAdd(byKey, end.node, () => ({ ...end, askers: [], needs: [], column: -1, x: 0, y: 0 }));
  for (const { by, of } of injections) {
    nodeFor(by).needs.push(nodeFor(of));
    nodeFor(of).askers.push(nodeFor(by));
  }
  const nodes = [...byKey.values()];
  assignColumns(nodes);
  const columns = [...new Set(nodes.map(({ column }) => column))]
    .sort((a, b) => a - b)
    .map((index) => nodes.filter(({ column }) => column === index));
  for (const [index, column] of columns.entries()) {
    for (const node of column) node.x = PADDING + index * (NODE.width + GAP.x);
    stack(column, (node) => node.askers.filter((asker) => asker.column < node.column));
  }
  return {
    nodes: nodes.sort((a, b) => a.x - b.x || a.y - b.y),
    width: Math.max(0, ...nodes.map(({ x }) => x)) + NODE.width + PADDING,
    height: Math.max(0, ...nodes.map(({ y }) => y)) + NODE.height + PADDING,
  };
}
