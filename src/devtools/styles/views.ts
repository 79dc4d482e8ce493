import { css } from 'lit';

/** The tree, details and graph views. */
export const viewStyles = /* @__PURE__ */ css`
  .split {
    display: grid;
    grid-template: minmax(0, 1fr) / minmax(0, 1fr) clamp(300px, 36%, 520px);
    height: 100%;
  }
  .split > *,
  .leaks {
    position: relative;
    overflow: auto;
    overscroll-behavior: contain;
  }

  .tree::before {
    content: '';
    display: block;
    height: calc(var(--rows) * var(--row));
  }
  .line,
  [role='option'] {
    display: flex;
    align-items: center;
    gap: 7px;
    padding: 0 12px;
    overflow: hidden;
    cursor: default;
  }
  .line {
    --indent: min(var(--level) * 16px, 40cqw);
    position: absolute;
    inset: calc(var(--index) * var(--row)) 0 auto;
    height: var(--row);
    padding-left: calc(8px + var(--indent));
  }
  .line::before {
    content: '';
    position: absolute;
    inset: 0 auto 0 16px;
    width: var(--indent);
    background: repeating-linear-gradient(to right, var(--border) 0 1px, transparent 1px 16px);
  }
  .line:hover,
  [role='option']:hover {
    background: var(--hover);
  }
  .line[aria-selected='true'],
  [role='option'][aria-selected='true'] {
    background: var(--chosen);
    box-shadow: inset 2px 0 var(--accent);
  }
  .line .what {
    flex: none;
    max-width: calc(100% - 24px);
    /* Values start in one column, however deep their lines are. */
    min-width: calc(var(--value-column, 0px) - var(--indent));
    overflow: hidden;
  }
  .line .dot {
    margin: 0 2px 0 5px;
  }
  .scope .name {
    font-weight: 600;
  }
  .unmade {
    font-style: italic;
  }
  .twisty {
    display: grid;
    flex: none;
    place-content: center;
    width: 24px;
    height: 100%;
    margin: 0 -6px 0 -4px;
    color: var(--muted);
  }
  [aria-expanded='true'] .twisty .icon {
    rotate: 90deg;
  }

  .details {
    padding: 6px 14px 14px;
    border-left: 1px solid var(--border);
    overflow-wrap: anywhere;
  }
  .heading {
    display: flex;
    align-items: center;
    gap: 8px;
    min-height: 32px;
  }
  .heading > .tool {
    margin: 0 -8px 0 auto;
  }
  .heading > .time {
    min-width: 0;
    margin-left: auto;
    overflow: hidden;
    text-overflow: ellipsis;
  }
  h2 {
    font-size: 13px;
    font-weight: 600;
  }
  h3 {
    margin: 12px 0 4px;
    color: var(--muted);
    font-size: 10.5px;
    font-weight: 600;
    letter-spacing: 0.05em;
    text-transform: uppercase;
  }
  dl {
    display: grid;
    grid-template-columns: max-content 1fr;
    gap: 2px 14px;
  }
  pre,
  .reason {
    padding: 7px 10px;
    border-radius: 6px;
    background: var(--sunken);
  }
  pre,
  .reason span {
    display: block;
    white-space: pre-wrap;
  }
  .links {
    display: flex;
    flex-wrap: wrap;
    align-items: center;
    gap: 4px;
  }
  .links small {
    white-space: normal;
  }
  .links button,
  .actions button {
    min-height: 24px;
    padding: 2px 8px;
    border: 1px solid var(--border);
    border-radius: 6px;
    text-align: left;
  }
  .links button:hover,
  .actions button:hover {
    background: var(--hover);
  }
  .states li {
    display: flex;
    align-items: baseline;
    gap: 10px;
    padding: 3px 0;
    border-top: 1px solid var(--border);
  }
  .states b {
    color: var(--violet);
    font-weight: 400;
  }

  .data code:first-child {
    flex: none;
  }
  .step,
  .what,
  .finding {
    display: flex;
    align-items: center;
    gap: 7px;
    min-width: 0;
  }

  .graph {
    background: var(--sunken);
  }
  .split:has(.graph + .vacant) {
    grid-template-columns: minmax(0, 1fr);
  }
  .graph + .vacant {
    display: none;
  }
  .canvas {
    position: relative;
    margin: 0 auto;
  }
  .canvas svg {
    display: block;
  }
  .edge {
    fill: none;
    stroke: var(--strong-border);
    stroke-width: 1.25;
    stroke-linecap: round;
    stroke-linejoin: round;
  }
  .edge.lit {
    stroke: var(--accent);
    stroke-width: 1.75;
  }
  .node {
    position: absolute;
    padding: 0 10px;
    border: 1px solid var(--strong-border);
    border-radius: 7px;
    background: var(--surface);
    font-weight: 500;
    line-height: 1.25;
    text-align: left;
  }
  .node > * {
    display: block;
    overflow: hidden;
    text-overflow: ellipsis;
    white-space: nowrap;
  }
  .node small {
    font-weight: 400;
  }
  .node.asker {
    border-style: dashed;
  }
  .node.lit,
  .node:hover {
    border-color: var(--accent);
  }
  .node[aria-pressed='true'] {
    border-color: var(--accent);
    background: var(--chosen);
    box-shadow: 0 0 0 1px var(--accent);
  }

  @container (width >= 900px) {
    .tree {
      --value-column: 290px;
    }
  }
  @container (width < 680px) {
    .split {
      grid-template: minmax(0, 1fr) / minmax(0, 1fr);
      grid-auto-rows: 50%;
    }
    .details {
      border-top: 1px solid var(--border);
      border-left: 0;
    }
    .details.vacant {
      display: none;
    }
  }
`;
