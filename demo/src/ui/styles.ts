import { css } from 'lit';

/** Type, buttons and the few layout helpers that every element shares. */
export const baseStyles = css`
  :host {
    display: block;
  }
  * {
    box-sizing: border-box;
  }
  [hidden] {
    display: none !important;
  }
  @media (scripting: none) {
    .needs-script {
      display: none !important;
    }
  }
  h1,
  h2,
  h3,
  p,
  ul,
  ol,
  dl,
  dd,
  blockquote,
  figure {
    margin: 0;
    padding: 0;
  }
  ul,
  ol {
    list-style: none;
  }
  h1,
  h2,
  h3 {
    font-family: var(--serif);
    font-weight: 400;
    line-height: 1.12;
    overflow-wrap: anywhere;
    text-wrap: balance;
  }
  h1 {
    font-size: clamp(2.1rem, 5vw, 2.9rem);
    letter-spacing: -0.02em;
  }
  h2 {
    font-size: 1.55rem;
    letter-spacing: -0.01em;
  }
  p {
    text-wrap: pretty;
  }
  a {
    color: inherit;
    text-underline-offset: 0.2em;
  }
  :focus-visible {
    outline: 2px solid var(--accent);
    outline-offset: 2px;
  }
  [tabindex='-1']:focus-visible {
    outline: none;
  }
  button,
  input {
    color: inherit;
    font: inherit;
  }
  button {
    padding: 0;
    border: 0;
    background: none;
    cursor: pointer;
  }
  .icon {
    flex: none;
    width: 1.25em;
    height: 1.25em;
    fill: none;
    stroke: currentColor;
    stroke-width: 1.7;
    stroke-linecap: round;
    stroke-linejoin: round;
  }
  .button {
    display: inline-flex;
    align-items: center;
    justify-content: center;
    gap: 0.5em;
    min-height: 2.875rem;
    padding: 0 1.4rem;
    border: 1px solid var(--edge);
    border-radius: 2rem;
    font-size: 0.95rem;
    font-weight: 550;
    text-decoration: none;
    transition: background-color 120ms;
  }
  .button:hover {
    background: var(--tint);
  }
  .button.primary {
    border-color: transparent;
    background: var(--accent);
    color: var(--on-accent);
  }
  .button.primary:hover {
    background: color-mix(in srgb, var(--accent) 85%, var(--ink));
  }
  .button[aria-disabled='true'] {
    opacity: 0.65;
    cursor: progress;
  }
  .text-link {
    display: inline-flex;
    align-items: center;
    gap: 0.35em;
    min-height: 1.75rem;
    color: var(--accent);
    font-size: 0.9rem;
    font-weight: 550;
    text-decoration: none;
  }
  .text-link:hover {
    text-decoration: underline;
  }
  .actions {
    display: flex;
    flex-wrap: wrap;
    align-items: center;
    gap: 0.75rem 1rem;
  }
  .page-head {
    display: grid;
    justify-items: start;
    gap: 0.6rem;
    margin-bottom: 2rem;
  }
  .stack {
    display: grid;
    grid-template-columns: minmax(0, 1fr);
    gap: 1.25rem;
  }
  .with-aside {
    display: grid;
    grid-template-columns: minmax(0, 1fr) min(22rem, 40%);
    align-items: start;
    gap: 2rem clamp(2rem, 5vw, 4rem);
  }
  .card {
    padding: clamp(1.1rem, 3vw, 1.6rem);
    border: 1px solid var(--line);
    border-radius: var(--radius);
    background: var(--card);
  }
  .eyebrow {
    color: var(--accent);
    font-size: 0.75rem;
    font-weight: 650;
    letter-spacing: 0.1em;
    text-transform: uppercase;
  }
  .muted {
    color: var(--muted);
  }
  .small {
    font-size: 0.875rem;
  }
  .badge {
    padding: 0.2rem 0.7rem;
    border-radius: 1rem;
    background: var(--tint);
    font-size: 0.8rem;
    font-weight: 550;
    white-space: nowrap;
  }
  .message {
    padding: 0.8rem 1rem;
    border-radius: 8px;
    background: var(--tint);
    font-size: 0.925rem;
  }
  .good {
    background: var(--good-tint);
    color: var(--good);
  }
  .bad {
    background: var(--bad-tint);
    color: var(--bad);
  }
  .visually-hidden {
    position: absolute;
    width: 1px;
    height: 1px;
    overflow: hidden;
    clip-path: inset(50%);
    white-space: nowrap;
  }
  @media (max-width: 45rem) {
    .with-aside {
      grid-template-columns: minmax(0, 1fr);
    }
    .page-head {
      margin-bottom: 1.5rem;
    }
  }
`;

export const formStyles = css`
  fieldset {
    margin: 0;
    padding: 0;
    border: 0;
  }
  .field {
    display: grid;
    gap: 0.35rem;
    font-size: 0.9rem;
    font-weight: 550;
  }
  .field input {
    width: 100%;
    min-height: 2.875rem;
    padding: 0 0.85rem;
    border: 1px solid var(--edge);
    border-radius: 8px;
    background: var(--card);
    font-size: 1rem;
    font-weight: 400;
  }
  .field input:user-invalid {
    border-color: var(--bad);
  }
  .choice {
    display: flex;
    align-items: center;
    gap: 0.9rem;
    padding: 0.9rem 1.1rem;
    border: 1px solid var(--line);
    border-radius: var(--radius);
    background: var(--card);
    cursor: pointer;
  }
  .choice:has(:checked) {
    border-color: var(--accent);
  }
  .choice input {
    flex: none;
    width: 1.15rem;
    height: 1.15rem;
    margin: 0;
    accent-color: var(--accent);
  }
  .choice > span {
    display: grid;
    flex: 1;
  }
  .choice b {
    font-weight: 550;
  }
`;
