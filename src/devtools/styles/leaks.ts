import { css } from 'lit';

export const leakStyles = /* @__PURE__ */ css`
  .leaks {
    height: 100%;
    padding: 0 14px;
  }
  .finding-group {
    display: grid;
    grid-template-columns: 330px minmax(0, 1fr);
    gap: 6px 32px;
    padding: 12px 0;
    border-bottom: 1px solid var(--border);
  }
  .leaks p {
    color: var(--muted);
  }
  .leaks li {
    display: grid;
    grid-template-columns: minmax(0, 4fr) minmax(0, 3fr) minmax(0, 4fr);
    align-items: center;
    gap: 0 12px;
    min-height: 26px;
  }
  .leaks .name {
    font-weight: 500;
  }
  .finding {
    justify-content: end;
  }
  .actions {
    display: flex;
    flex-wrap: wrap;
    align-items: center;
    gap: 8px 12px;
    padding: 12px 0;
  }

  @container (width < 960px) {
    .finding-group {
      grid-template-columns: minmax(0, 1fr);
    }
  }
  @container (width < 680px) {
    .leaks li {
      grid-template-columns: minmax(0, 1fr) fit-content(60%);
      padding: 3px 0;
    }
    .leaks li > .value {
      grid-row: 2;
    }
    .finding {
      grid-area: 1 / 2 / span 2;
    }
  }
`;
