import { type TemplateResult, html, nothing } from 'lit';
import { getOrAdd } from '../journal.js';
import type { Leaks, Reachable } from '../snapshot.js';
import { chip, duration, matches } from './parts.js';

const MOST_ROWS = 100;
const KINDS = { instance: 'instance', page: 'page', unclosed: 'never closed' };

/** What the view needs besides the findings. */
export interface LeakActions {
  readonly filter: string;
  readonly clear: () => void;
  /** Absent unless the browser was started with `gc` exposed. */
  readonly collect: (() => void) | undefined;
}

/** A page that leaks does so on every visit, so those of one kind share a row. */
function group(reachable: readonly Reachable[]): [Reachable, ...Reachable[]][] {
  const groups = new Map<string, Reachable[]>();
  for (const each of reachable)
    getOrAdd(groups, JSON.stringify([each.label, each.scope, each.survivedCollection]), () => []).push(each);
  return [...groups.values()] as [Reachable, ...Reachable[]][];
}

const row = (label: string, kind: string, scope: string | undefined, ...rest: unknown[]) =>
  html`<li>
    <span class="what"><span class="name">${label}</span> <span class="kind">${kind}</span></span>
    <span class="value">${scope ?? 'no scope'}</span> <span class="finding">${rest}</span>
  </li>`;

const section = (title: string, explanation: string, rows: TemplateResult[]) =>
  html`<div class="finding-group">
    <div>
      <h2>${title} <span class="count">${rows.length}</span></h2>
      <p>${explanation}</p>
    </div>
    <ul>
      ${rows.length ? rows.slice(0, MOST_ROWS) : html`<li class="none">None.</li>`}
      ${rows.length > MOST_ROWS ? html`<li class="none">and ${rows.length - MOST_ROWS} more</li>` : nothing}
    </ul>
  </div>`;

const time = (text: string) => html` <span class="time">${text}</span> `;

/** How many findings are more than a suspicion. */
export const countFindings = ({ reachable, slowDisposers, lateEmits }: Leaks): number =>
  group(reachable.filter(({ survivedCollection }) => survivedCollection)).length +
  slowDisposers.length +
  lateEmits.length;

export function renderLeaks(leaks: Leaks, { filter, clear, collect }: LeakActions): TemplateResult {
  const passes = ({ label, scope }: { label: string; scope?: string }) => matches(filter, label, scope);
  return html`<div class="leaks" role="group" aria-label="Findings" tabindex="0">
    ${section(
      'Still reachable',
      'Being reachable is only a suspicion until the browser has collected garbage. What survives a collection is held by something.',
      group(leaks.reachable.filter(passes)).map(([first, ...others]) =>
        row(
          first.label,
          `${KINDS[first.kind]}${others.length ? ` × ${others.length + 1}` : ''}`,
          first.scope,
          time(`${duration(performance.now() - first.closedAt)} ago`),
          first.survivedCollection ? chip('survived a collection', 'failed') : chip('suspected', 'pending'),
        ),
      ),
    )}
    ${section(
      'Slow disposers',
      'A scope waits for each disposer in turn, so one slow one keeps the rest open.',
      leaks.slowDisposers
        .filter(passes)
        .map((each) =>
          row(
            each.label,
            '',
            each.scope,
            time(duration(each.duration)),
            each.finished ? nothing : chip('running'),
          ),
        ),
    )}
    ${section(
      'Emits after close',
      'They were ignored. Each points to a request or timer that outlived its cubit.',
      leaks.lateEmits
        .filter(passes)
        .map((each) =>
          row(
            each.label,
            `× ${each.count}`,
            each.scope,
            html`<span class="kind">last</span> <code class="value">${each.value}</code>`,
          ),
        ),
    )}
    <div class="actions">
      ${
        collect
          ? html`<button @click=${collect}>Collect garbage</button>`
          : html`<p>To collect garbage now, use the Memory panel of the browser's developer tools.</p>`
      }
      <button @click=${clear}>Clear findings</button>
    </div>
  </div>`;
}
