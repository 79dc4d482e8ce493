import { type TemplateResult, html, nothing, svg } from 'lit';
import { repeat } from 'lit/directives/repeat.js';
import { moveInList } from '../keys.js';
import { idsByNode } from './details-view.js';
import { NODE, type PlacedEdge, type PlacedNode, layOut } from './graph-layout.js';
import { type ViewContext, emptyState, matches, noMatch } from './parts.js';

/** More than this cannot be read, and would be slow to draw. */
const MOST_EDGES = 200;

function renderEdge({ from, to, lanes }: PlacedEdge, isLit: boolean) {
  let { y } = from;
  let path = `M${from.x + NODE.width} ${y}`;
  for (const spot of [...lanes, to]) {
    const end = spot === to ? to.x - 2 : spot.x + NODE.width;
    path += `C${spot.x - 24} ${y} ${spot.x - 30} ${spot.y} ${spot.x - 6} ${spot.y}H${end}`;
    y = spot.y;
  }
  return svg`<path class="edge ${isLit ? 'lit' : ''}" d="${path}m-5 -3.5 5 3.5-5 3.5"/>`;
}

/** Who injects what, with an arrow from each asker to what it was given. */
export function renderGraph(context: ViewContext): TemplateResult {
  const { survey, filter, selected, select } = context;
  if (!survey.injections.length)
    return emptyState('No injections yet', 'An arrow is drawn for each inject().');
  const matching = survey.injections.filter(({ by, of }) =>
    matches(filter, by.label, by.scope, of.label, of.scope),
  );
  if (!matching.length) return noMatch();
  const { nodes, edges, width, height } = layOut(matching.slice(0, MOST_EDGES));
  const ids = idsByNode(context);
  const key =
    survey.scopes.flatMap(({ bindings }) => bindings).find(({ id }) => id === selected)?.node ?? selected;
  const current = nodes.find(({ node }) => node === key);
  const isLit = (...ends: PlacedNode[]) => !!current && ends.includes(current);

  const onKey = (event: KeyboardEvent, node: PlacedNode) => {
    const across = { ArrowRight: node.needs[0], ArrowLeft: node.askers[0] }[event.key];
    const index = across ? nodes.indexOf(across) : moveInList(event, nodes.indexOf(node), nodes.length);
    if (index === undefined) return;
    event.preventDefault();
    (event.currentTarget as Element).parentElement?.querySelectorAll('button')[index]?.focus();
  };
  const renderNode = (node: PlacedNode) =>
    html`<button
      class="node ${ids.has(node.node) ? '' : 'asker'} ${isLit(...node.askers, ...node.needs) ? 'lit' : ''}"
      title="${node.label} in ${node.scope}"
      aria-pressed=${node === current}
      tabindex=${node === (current ?? nodes[0]) ? 0 : -1}
      .style=${`left:${node.x}px;top:${node.y - NODE.height / 2}px;width:${NODE.width}px;height:${NODE.height}px`}
      @click=${() => select(ids.get(node.node) ?? node.node)}
      @keydown=${(event: KeyboardEvent) => onKey(event, node)}
    >
      <span>${node.label}</span> <small>${node.scope}</small>
    </button>`;

  return html`<div class="graph" role="group" aria-label="Dependency graph">
    ${
      matching.length > MOST_EDGES
        ? html`<p class="reason">
            Showing ${MOST_EDGES} of ${matching.length} injections. Filter to see the others.
          </p>`
        : nothing
    }
    <div class="canvas" .style=${`width:${width}px;height:${height}px`}>
      <svg width=${width} height=${height} aria-hidden="true">
        ${edges
          .sort((a, b) => Number(isLit(a.from, a.to)) - Number(isLit(b.from, b.to)))
          .map((edge) => renderEdge(edge, isLit(edge.from, edge.to)))}
      </svg>
      ${repeat(nodes, ({ node }) => node, renderNode)}
    </div>
  </div>`;
}
