import { css } from 'lit';

/** Colours, type, and the small parts that every view uses. */
export const themeStyles = /* @__PURE__ */ css`
  :host(:not([hidden])) {
    display: contents;
  }
  .frame {
    /* Nothing is inherited from the page. */
    all: initial;
    display: contents;
    direction: ltr;
    color-scheme: light dark;
    --surface: light-dark(#ffffff, #16181d);
    --sunken: light-dark(#f6f7f9, #1c1f26);
    --hover: light-dark(#eff1f5, #242832);
    --border: light-dark(#e1e4ea, #2e333f);
    --strong-border: light-dark(#aab1bf, #565e70);
    --text: light-dark(#1b1f29, #e7e9ef);
    --muted: light-dark(#596173, #a2aabb);
    --accent: light-dark(#4a43d1, #a9a6ff);
    --chosen: light-dark(#eeeeff, #282a4a);
    --green: light-dark(#11693e, #66d69b);
    --amber: light-dark(#855000, #f2bd5c);
    --red: light-dark(#b3202f, #ff9aa0);
    --blue: light-dark(#135ca8, #85bdff);
    --violet: light-dark(#7a35b8, #d3a8ff);
    --mono: ui-monospace, 'SF Mono', 'Cascadia Mono', Menlo, Consolas, 'DejaVu Sans Mono', monospace;
    color: var(--text);
    font:
      12.5px/1.45 Inter,
      system-ui,
      sans-serif;
  }
  .frame[data-theme='light'] {
    color-scheme: light;
  }
  .frame[data-theme='dark'] {
    color-scheme: dark;
  }
  * {
    box-sizing: border-box;
    scrollbar-width: thin;
  }
  h2,
  h3,
  p,
  ul,
  ol,
  dl,
  dd,
  pre {
    margin: 0;
    padding: 0;
    list-style: none;
  }
  button,
  input {
    padding: 0;
    border: 0;
    background: none;
    color: inherit;
    font: inherit;
  }
  button {
    cursor: pointer;
  }
  :focus-visible {
    outline: 2px solid var(--accent);
    outline-offset: -2px;
  }
  pre,
  code,
  .value {
    font: 11.5px/1.55 var(--mono);
  }
  small,
  .kind,
  .time,
  time,
  .none,
  .value,
  dt {
    color: var(--muted);
  }
  small,
  .kind,
  .time,
  time {
    font-size: 11.5px;
    font-variant-numeric: tabular-nums;
    white-space: nowrap;
  }
  .name,
  .value {
    min-width: 0;
    overflow: hidden;
    text-overflow: ellipsis;
    white-space: nowrap;
  }
  .icon {
    flex: none;
    width: 16px;
    height: 16px;
    fill: none;
    stroke: currentColor;
    stroke-width: 1.5;
    stroke-linecap: round;
    stroke-linejoin: round;
  }
  .logo-icon {
    color: var(--accent);
  }
  .unseen {
    position: absolute;
    width: 1px;
    height: 1px;
    overflow: hidden;
    clip-path: inset(50%);
  }

  [data-tone] {
    --tone: var(--muted);
  }
  [data-tone='active'],
  [data-tone='ready'],
  [data-tone='completed'],
  [data-tone='open'] {
    --tone: var(--green);
  }
  [data-tone='entering'],
  [data-tone='pending'],
  [data-tone='running'],
  [data-tone='blocked'],
  [data-tone='refused'],
  [data-tone='guard'] {
    --tone: var(--amber);
  }
  [data-tone='closing'],
  [data-tone='failed'],
  [data-tone='threw'] {
    --tone: var(--red);
  }
  [data-tone='parked'],
  [data-tone='load'],
  [data-tone='aside'],
  [data-tone='not found'],
  [data-tone='redirected'] {
    --tone: var(--blue);
  }
  [data-tone='covered'],
  [data-tone='shadows'],
  [data-tone='work'] {
    --tone: var(--violet);
  }
  .chip,
  .count {
    flex: none;
    padding: 0 6px;
    border-radius: 9px;
    background: color-mix(in srgb, var(--tone, var(--muted)) 12%, var(--surface));
    color: var(--tone, var(--muted));
    font-size: 11px;
    font-weight: 500;
    font-variant-numeric: tabular-nums;
    line-height: 17px;
    white-space: nowrap;
  }
  h2 .count {
    margin-left: 3px;
  }
  .dot {
    flex: none;
    width: 7px;
    height: 7px;
    border: 1.5px solid var(--tone);
    border-radius: 50%;
    background: var(--tone);
  }
  .dot[data-tone='not made'],
  .dot[data-tone='on demand'] {
    background: none;
  }
  .dot[data-tone='on demand'] {
    border-radius: 1px;
    rotate: 45deg;
  }
  .empty {
    display: grid;
    place-content: center;
    gap: 2px;
    height: 100%;
    padding: 24px;
    text-align: center;
  }
  .empty strong {
    font-weight: 600;
  }
  .empty span {
    max-width: 36ch;
    color: var(--muted);
  }
  @media (forced-colors: active) {
    [aria-selected='true'],
    [aria-pressed='true'] {
      outline: 1px solid Highlight;
      outline-offset: -1px;
    }
    .bar,
    .swatch {
      border: 1px solid;
    }
  }
  @media print {
    .frame {
      display: none;
    }
  }
`;
