import { type TemplateResult, html, nothing } from 'lit';
import { routeOf } from '../bars.js';
import type { InspectedNavigation, InspectedUpdate, TimelineBar } from '../snapshot.js';
import { chip, clockTime, duration, plural } from './parts.js';

/** The kinds of bar, each with its own look, and what the legend calls them. */
const LEGEND = {
  guard: 'guard',
  load: 'code or data',
  aside: 'not waited for',
  work: 'hook or view',
  open: 'push: scope opens',
  close: 'pop: scope closes',
  threw: 'error',
};

const FAMILIES: Partial<Record<TimelineBar['name'], keyof typeof LEGEND>> = {
  canMatch: 'guard',
  canActivate: 'guard',
  canDeactivate: 'guard',
  redirectTo: 'guard',
  load: 'load',
  ready: 'load',
  resolve: 'load',
  deferred: 'aside',
  prefetch: 'aside',
  push: 'open',
  pop: 'close',
  rollback: 'close',
};

const familyOf = ({ name }: TimelineBar) => FAMILIES[name] ?? 'work';

/** Its navigation may end before it does. */
const outlasts = (bar: TimelineBar) => familyOf(bar) === 'close' || familyOf(bar) === 'aside';

const nameOf = ({ name, reload }: TimelineBar) => (name === 'resolve' && reload ? 'reload' : name);

export const statusOf = ({ status, notFound }: InspectedNavigation): string =>
  notFound ? 'not found' : status;

/** How much time was saved by loading side by side, if any. */
function describeOverlap(bars: readonly TimelineBar[]): string | undefined {
  let [sum, covered, until] = [0, 0, 0];
  for (const { start, end = start } of bars.filter((bar) => familyOf(bar) === 'load')) {
    sum += end - start;
    covered += Math.max(0, end - Math.max(start, until));
    until = Math.max(until, end);
  }
  if (sum - covered < 5) return undefined;
  return `Loaded in parallel: ${duration(sum)} of code and data took ${duration(covered)}.`;
}

function noteOf(bar: TimelineBar, navigation: InspectedNavigation) {
  const { outcome, detail } = bar;
  if (outcome) return chip(outcome === 'redirected' ? `to ${detail}` : outcome, outcome);
  return bar.end ? nothing : chip(navigation.end && !outlasts(bar) ? 'abandoned' : 'running');
}

function renderSummary({ status, reason, bars }: InspectedNavigation) {
  const rolledBack = bars.filter(({ name }) => name === 'rollback').map(routeOf);
  const overlap = describeOverlap(bars);
  return html`${
    reason || rolledBack.length
      ? html`<p class="reason" data-tone=${status}>
          ${reason && html`<span>${reason}</span>`}
          ${rolledBack.length ? html`<span>Rolled back ${plural(rolledBack.length, 'scope')}: ${rolledBack.join(', ')}.</span>` : nothing}
        </p>`
      : nothing
  }
  ${overlap && html`<p class="overlap">${overlap}</p>`}`;
}

/** A save that only mends a mistake changes no file's code. */
export const filesOf = ({ files }: InspectedUpdate): string => files.join(', ') || 'No code changed';

function renderUpdate({ redrawn, entered, rebound, kept, carried, dropped }: InspectedUpdate) {
  const stayed = kept.map(({ scope, cubits }) =>
    cubits.length ? `${scope}, with ${cubits.join(', ')}` : scope,
  );
  const rows = {
    Redrawn: redrawn,
    'Entered afresh': entered,
    'Made afresh': rebound,
    'State carried': carried,
    'State lost': dropped,
    Kept: stayed,
  };
  return html`<dl class="update">
    ${Object.entries(rows).map(([term, items]) =>
      items.length
        ? html`<dt>${term}</dt>
            <dd>${items.map((item) => html`<div>${item}</div>`)}</dd>`
        : nothing,
    )}
  </dl>`;
}

const renderLegend = () =>
  html`<ul class="legend" aria-label="Legend">
    ${Object.entries(LEGEND).map(([tone, text]) => html`<li><span class="swatch" data-tone=${tone}></span>${text}</li>`)}
    <li><span class="finish"></span>navigation ends</li>
  </ul>`;

function renderBars(navigation: InspectedNavigation): TemplateResult {
  const { bars } = navigation;
  const now = performance.now();
  const finish = navigation.end ?? now;
  // Nothing waits any longer for a step that was still running when its navigation ended.
  const endOf = (bar: TimelineBar) => bar.end ?? (outlasts(bar) ? now : finish);
  const start = Math.min(navigation.start, ...bars.map((bar) => bar.start));
  const span = Math.max(finish, ...bars.map(endOf)) - start || 1;
  const percent = (time: number) => `${((100 * time) / span).toFixed(2)}%`;
  return html`<ol class="bars" .style=${`--finish:${percent(finish - start)}`}>
    ${bars.map(
      (bar) =>
        html`<li title=${[nameOf(bar), bar.key, routeOf(bar), bar.detail].filter(Boolean).join(' ')}>
          <span class="step"
            ><span class="name">${nameOf(bar)}</span> ${bar.key && html`<span class="key">${bar.key}</span>`}
            <span class="value">${routeOf(bar)}</span> ${noteOf(bar, navigation)}</span
          >
          <span class="track">
            <span
              class="bar"
              data-tone=${bar.outcome === 'threw' ? 'threw' : familyOf(bar)}
              .style=${`--from:${percent(bar.start - start)};--length:${percent(endOf(bar) - bar.start)}`}
            ></span>
            ${navigation.end ? html`<span class="finish"></span>` : nothing}
          </span>
          <span class="time">${duration(endOf(bar) - bar.start)}</span>
        </li>`,
    )}
  </ol>`;
}

/** One navigation: how it ended, and its bars on one scale of time. */
export function renderWaterfall(navigation: InspectedNavigation): TemplateResult {
  const { urls, from, bars, start, update } = navigation;
  return html`<div class="details waterfall" role="group" aria-label="Steps of the navigation" tabindex="0">
    <div class="heading">
      <h2>${update ? filesOf(update) : urls.join(' → ')}</h2>
      ${chip(statusOf(navigation))}
      <span class="time">${from && from !== urls[0] ? `from ${from} · ` : nothing}${clockTime(start)}</span>
    </div>
    ${renderSummary(navigation)} ${update && renderUpdate(update)}
    ${
      bars.length
        ? [renderBars(navigation), renderLegend()]
        : html`<p class="none">
            No ${update ? 'guard or resolver' : 'guard or hook'} ran, and no scope opened or closed.
          </p>`
    }
  </div>`;
}
