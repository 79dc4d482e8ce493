import { getOrAdd } from '../journal.js';
import type { Injection, InjectionEnd } from '../snapshot.js';

export const NODE = { width: 148, height: 40 };
const GAP = { x: 48, y: 12 };
const PADDING = 16;

/** A place in a column: a node's, or the lane through which arrows pass between two nodes. */
export interface Spot {
  readonly height: number;
  /** The spots in the column before that lead here. */
  readonly before: Spot[];
  column: number;
  /** Its left edge. */
  x: number;
  /** Its middle. */
  y: number;
}

export interface PlacedNode extends Spot, InjectionEnd {
  readonly askers: PlacedNode[];
  readonly needs: PlacedNode[];
}

export interface PlacedEdge {
  readonly from: PlacedNode;
  readonly to: PlacedNode;
  /** One for each column that it crosses. */
  readonly lanes: Spot[];
}

export interface Layout {
  /** Column by column, top to bottom. */
  readonly nodes: PlacedNode[];
  readonly edges: PlacedEdge[];
  readonly width: number;
  readonly height: number;
}

const newSpot = (height: number, column = 0): Spot => ({ height, column, before: [], x: 0, y: 0 });

/** Puts each node to the right of all that inject it. An edge that closes a cycle is left to run backwards. */
function assignColumns(nodes: PlacedNode[]): void {
  const seen = new Set<PlacedNode>();
  const place = (node: PlacedNode): number => {
    if (seen.has(node)) return node.column;
    seen.add(node);
    return (node.column = Math.max(-1, ...node.askers.map(place)) + 1);
  };
  nodes.forEach(place);
  // One that nothing injects moves up to what it needs, which shortens its arrows.
  for (const node of nodes) {
    if (!node.askers.length) node.column = Math.min(...node.needs.map(({ column }) => column)) - 1;
  }
}

/** Gives an arrow a lane in each column on its way, so that it runs behind no node. Arrows to one node share. */
function connect(from: PlacedNode, to: PlacedNode, allLanes: Map<string, Spot>): PlacedEdge {
  const lanes: Spot[] = [];
  for (let column = from.column + 1; column < to.column; column++)
    lanes.push(getOrAdd(allLanes, `${column} ${to.node}`, () => newSpot(0, column)));
  const way = from.column < to.column ? [from, ...lanes, to] : [];
  way.slice(1).forEach((spot, index) => spot.before.push(way[index] as Spot));
  return { from, to, lanes };
}

/** Stacks a column, each spot as near as it can be to the height of those that lead to it. */
function stack(column: Spot[]): void {
  for (const spot of column)
    spot.y = spot.before.length ? spot.before.reduce((sum, { y }) => sum + y, 0) / spot.before.length : 0;
  let free = PADDING;
  for (const spot of column.sort((a, b) => a.y - b.y)) {
    spot.y = Math.round(Math.max(free + spot.height / 2, spot.y));
    free = spot.y + spot.height / 2 + GAP.y;
  }
}

/** Lays injections out from left to right. */
export function layOut(injections: readonly Injection[]): Layout {
  const byKey = new Map<string, PlacedNode>();
  const nodeFor = (end: InjectionEnd) =>
    getOrAdd(byKey, end.node, () => ({ ...end, ...newSpot(NODE.height), askers: [], needs: [] }));
  for (const { by, of } of injections) {
    nodeFor(by).needs.push(nodeFor(of));
    nodeFor(of).askers.push(nodeFor(by));
  }
  const nodes = [...byKey.values()];
  assignColumns(nodes);
  const lanes = new Map<string, Spot>();
  const edges = nodes.flatMap((from) => from.needs.map((to) => connect(from, to, lanes)));
  const spots = [...nodes, ...lanes.values()];
  const columns = [...new Set(spots.map(({ column }) => column))].sort((a, b) => a - b);
  for (const [index, number] of columns.entries()) {
    const column = spots.filter((spot) => spot.column === number);
    for (const spot of column) spot.x = PADDING + index * (NODE.width + GAP.x);
    stack(column);
  }
  return {
    nodes: nodes.sort((a, b) => a.x - b.x || a.y - b.y),
    edges,
    width: 2 * PADDING + columns.length * (NODE.width + GAP.x) - GAP.x,
    height: spots.reduce((bottom, { y, height }) => Math.max(bottom, y + height / 2), 0) + PADDING,
  };
}
