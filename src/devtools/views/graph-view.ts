import { type TemplateResult, html, nothing, svg } from 'lit';
import { repeat } from 'lit/directives/repeat.js';
import { moveInList } from '../keys.js';
import { idsByNode } from './details-view.js';
import { NODE, type PlacedNode, layOut } from './graph-layout.js';
import { type ViewContext, emptyState, matches, noMatch } from './parts.js';

/** More than this cannot be read, and would be slow to draw. */
const MOST_EDGES = 200;

function renderEdge(from: PlacedNode, to: PlacedNode, isLit: boolean) {
  const [x1, y1] = [from.x + NODE.width, from.y + NODE.height / 2];
  const [x2, y2] = [to.x - 2, to.y + NODE.height / 2];
  const curve = `M${x1} ${y1}C${x1 + 32} ${y1} ${x2 - 36} ${y2} ${x2 - 4} ${y2}H${x2}`;
  return svg`<path class="edge ${isLit ? 'lit' : ''}" d="${curve}m-5 -3.5 5 3.5-5 3.5"/>`;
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
  const { nodes, width, height } = layOut(matching.slice(0, MOST_EDGES));
  const ids = idsByNode(context);
  const key =
    survey.scopes.flatMap(({ bindings }) => bindings).find(({ id }) => id === selected)?.node ?? selected;
  const current = nodes.find(({ node }) => node === key);
  const isLit = (...ends: PlacedNode[]) => !!current && ends.includes(current);
  const edges = nodes.flatMap((from) => from.needs.map((to) => [from, to] as const));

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
      .style=${`left:${node.x}px;top:${node.y}px;width:${NODE.width}px;height:${NODE.height}px`}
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
          .sort((a, b) => Number(isLit(...a)) - Number(isLit(...b)))
          .map(([from, to]) => renderEdge(from, to, isLit(from, to)))}
      </svg>
      ${repeat(nodes, ({ node }) => node, renderNode)}
    </div>
  </div>`;
}
