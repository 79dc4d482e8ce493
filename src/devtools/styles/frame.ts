import { css } from 'lit';

/** The badge, the outline, the docked panel and its toolbar. */
export const frameStyles = /* @__PURE__ */ css`
  .badge,
  .panel,
  .outline {
    position: fixed;
    z-index: 2147483647;
  }
  .badge {
    right: 12px;
    bottom: 12px;
    display: flex;
    align-items: center;
    gap: 6px;
    height: 32px;
    padding: 0 12px 0 9px;
    border: 1px solid var(--border);
    border-radius: 16px;
    background: var(--surface);
    box-shadow: 0 2px 10px #0000002b;
    font-weight: 500;
  }
  .badge:hover {
    background: var(--hover);
  }
  .outline {
    border: 2px solid #635bff;
    border-radius: 3px;
    background: #635bff1f;
    pointer-events: none;
  }
  .outline span {
    position: absolute;
    bottom: 100%;
    left: -2px;
    padding: 1px 6px;
    border-radius: 3px 3px 0 0;
    background: #4a43d1;
    color: #fff;
    font-weight: 500;
    white-space: nowrap;
  }
  .outline.high span {
    bottom: auto;
    border-radius: 0 0 3px;
  }
  .panel {
    container-type: inline-size;
    display: flex;
    flex-direction: column;
    border: 0 solid var(--border);
    background: var(--surface);
    box-shadow: 0 0 24px #0000001f;
  }
  .handle {
    position: absolute;
    touch-action: none;
  }
  .handle:hover,
  .handle:focus-visible {
    outline: 3px solid var(--accent);
    outline-offset: -5px;
  }
  [data-dock='bottom'] .panel {
    inset: auto 0 0;
    height: var(--size);
    border-top-width: 1px;
  }
  [data-dock='bottom'] .handle {
    inset: -6px 0 auto;
    height: 10px;
    cursor: ns-resize;
  }
  [data-dock='right'] .panel {
    inset: 0 0 0 auto;
    width: var(--size);
    border-left-width: 1px;
  }
  [data-dock='left'] .panel {
    inset: 0 auto 0 0;
    width: var(--size);
    border-right-width: 1px;
  }
  [data-dock='right'] .handle {
    inset: 0 auto 0 -6px;
    width: 10px;
    cursor: ew-resize;
  }
  [data-dock='left'] .handle {
    inset: 0 -6px 0 auto;
    width: 10px;
    cursor: ew-resize;
  }

  .toolbar {
    display: grid;
    grid-template: 'logo tabs filter tools close' 38px / auto 1fr minmax(0, 220px) auto auto;
    align-items: center;
    padding: 0 6px 0 12px;
    border-bottom: 1px solid var(--border);
    background: var(--sunken);
  }
  [role='tablist'] {
    display: flex;
    align-self: stretch;
    margin-left: 8px;
  }
  [role='tab'] {
    display: flex;
    align-items: center;
    gap: 5px;
    padding: 0 10px;
    color: var(--muted);
    font-weight: 500;
  }
  [role='tab']:hover,
  [role='tab'][aria-selected='true'] {
    color: var(--text);
  }
  [role='tab'][aria-selected='true'] {
    box-shadow: inset 0 -2px var(--accent);
  }
  #tab-Leaks .count {
    --tone: var(--red);
  }
  .filter {
    grid-area: filter;
    display: flex;
    align-items: center;
    gap: 5px;
    height: 26px;
    margin-right: 6px;
    padding: 0 4px 0 7px;
    border: 1px solid var(--border);
    border-radius: 6px;
    background: var(--surface);
    color: var(--muted);
  }
  .filter:focus-within {
    outline: 2px solid var(--accent);
    outline-offset: -1px;
  }
  .filter input {
    flex: 1;
    min-width: 0;
    height: 24px;
    outline: 0;
    color: var(--text);
  }
  ::placeholder {
    color: var(--muted);
    opacity: 1;
  }
  .tools {
    grid-area: tools;
    display: flex;
  }
  .toolbar > .tool {
    grid-area: close;
  }
  .tool {
    display: grid;
    flex: none;
    place-content: center;
    width: 28px;
    height: 28px;
    border-radius: 6px;
    color: var(--muted);
  }
  .tool:hover {
    background: var(--hover);
    color: var(--text);
  }
  #view {
    flex: 1;
    min-height: 0;
  }
  @container (width < 680px) {
    .toolbar {
      grid-template: 'tabs tabs close' 36px 'filter tools tools' 38px / minmax(0, 1fr) auto 28px;
      padding-left: 6px;
    }
    .toolbar > .logo-icon {
      display: none;
    }
    [role='tablist'] {
      grid-area: tabs;
      margin-left: 0;
      overflow-x: auto;
    }
    [role='tab'] {
      padding: 0 8px;
    }
  }
`;
