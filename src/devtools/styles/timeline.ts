import { css } from 'lit';

/** The list of navigations, the bars of one, and their legend. */
export const timelineStyles = /* @__PURE__ */ css`
  .timeline {
    grid-template-columns: clamp(280px, 32%, 440px) minmax(0, 1fr);
  }
  .waterfall {
    padding-bottom: 0;
  }
  [role='option'] {
    position: relative;
    height: 28px;
  }
  [role='option'] .time {
    margin-left: auto;
  }
  .reason {
    margin: 2px 0 8px;
    background: color-mix(in srgb, var(--tone, var(--muted)) 9%, var(--surface));
  }
  .bars li {
    display: grid;
    grid-template-columns: minmax(0, min(58%, 280px)) 1fr 52px;
    align-items: center;
    gap: 10px;
    height: 24px;
  }
  .step {
    overflow: hidden;
  }
  .step .name {
    flex: none;
  }
  .bars .time {
    text-align: right;
  }
  .track {
    position: relative;
    height: 10px;
    border-radius: 3px;
    background: var(--sunken);
  }
  .bar {
    position: absolute;
    inset: 0 auto 0 min(var(--from), 100% - 3px);
    width: max(3px, var(--length));
  }
  .bar,
  .swatch {
    --paint: oklch(from var(--tone) 0.68 calc(c * 1.25) h);
    border-radius: 3px;
    background: var(--paint);
  }
  :is(.bar, .swatch)[data-tone='aside'] {
    border: 1px solid var(--paint);
    background: repeating-linear-gradient(-45deg, var(--paint) 0 1.5px, transparent 1.5px 4px);
  }
  .finish {
    border-left: 1px dotted var(--muted);
  }
  .track .finish {
    position: absolute;
    inset: -7px auto -7px var(--finish);
  }
  .key {
    flex: none;
    max-width: 40%;
    overflow: hidden;
    font: 11.5px/1.55 var(--mono);
    text-overflow: ellipsis;
    white-space: nowrap;
  }
  .update {
    margin-bottom: 8px;
  }
  .update dt {
    color: var(--muted);
  }
  .overlap {
    margin-bottom: 6px;
    color: var(--muted);
  }
  .legend {
    position: sticky;
    bottom: 0;
    display: flex;
    flex-wrap: wrap;
    gap: 2px 12px;
    margin-top: 8px;
    padding: 6px 0;
    border-top: 1px solid var(--border);
    background: var(--surface);
    color: var(--muted);
    font-size: 11.5px;
  }
  .legend li {
    display: flex;
    align-items: center;
    gap: 5px;
  }
  .legend span {
    height: 10px;
  }
  .swatch {
    width: 14px;
  }

  @container (width < 680px) {
    .timeline {
      grid-template-columns: minmax(0, 1fr);
      grid-auto-rows: 64%;
    }
  }
`;
