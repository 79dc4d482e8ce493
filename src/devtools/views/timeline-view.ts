import { type ReactiveControllerHost, type TemplateResult, html, nothing } from 'lit';
import { moveInList } from '../keys.js';
import type { InspectedNavigation, TimelineBar } from '../snapshot.js';
import { chip, clockTime, duration, emptyState, matches, noMatch, plural } from './parts.js';

const FAMILIES: Partial<Record<TimelineBar['name'], string>> = {
  canMatch: 'guard',
  canActivate: 'guard',
  canDeactivate: 'guard',
  redirectTo: 'guard',
  load: 'load',
  ready: 'load',
  resolve: 'load',
  push: 'push',
  pop: 'pop',
  rollback: 'pop',
};

const isClosing = ({ name }: TimelineBar) => name === 'pop' || name === 'rollback';

/** A list of navigations, newest first, and the bars of the chosen one. */
export class TimelineView {
  #host: ReactiveControllerHost;
  /** Without one, it follows the newest. */
  #chosen: number | undefined;

  constructor(host: ReactiveControllerHost) {
    this.#host = host;
  }

  render(all: readonly InspectedNavigation[], filter: string): TemplateResult {
    if (!all.length) return emptyState('No navigations yet', 'Follow a link, and its steps appear here.');
    const listed = all
      .filter(({ urls, status, trigger }) => matches(filter, ...urls, status, trigger))
      .reverse();
    const current = listed.find(({ id }) => id === this.#chosen) ?? listed[0];
    if (!current) return noMatch();
    const choose = (index: number) => {
      this.#chosen = index ? listed[index]?.id : undefined;
      this.#host.requestUpdate();
    };
    const onKey = (event: KeyboardEvent) => {
      const index = moveInList(event, listed.indexOf(current), listed.length);
      if (index === undefined) return;
      choose(index);
      (event.currentTarget as Element).children[index]?.scrollIntoView({ block: 'nearest' });
    };
    return html`<div class="split timeline">
      <div
        class="navigations"
        role="listbox"
        tabindex="0"
        aria-label="Navigations, newest first"
        aria-activedescendant="navigation-${current.id}"
        @keydown=${onKey}
      >
        ${listed.map(
          (each, index) =>
            html`<div
              id="navigation-${each.id}"
              role="option"
              aria-selected=${each === current}
              @click=${() => choose(index)}
            >
              <span class="dot" data-tone=${each.status}></span>
              <span class="name">${each.urls.at(-1)}</span>
              <span class="kind">${each.nested ? 'nested ' : ''}${each.trigger}</span>
              ${each.status === 'completed' ? html`<span class="unseen">completed</span>` : chip(each.status)}
              <span class="time">${duration((each.end ?? performance.now()) - each.start)}</span>
            </div>`,
        )}
      </div>
      ${renderNavigation(current)}
    </div>`;
  }
}

function renderNavigation(navigation: InspectedNavigation): TemplateResult {
  const { urls, from, status, reason, bars } = navigation;
  const now = performance.now();
  // Nothing waits any longer for a step that was still running when its navigation ended.
  const endOf = (bar: TimelineBar) => bar.end ?? (isClosing(bar) ? now : (navigation.end ?? now));
  const start = Math.min(navigation.start, ...bars.map((bar) => bar.start));
  const span = Math.max(navigation.end ?? now, ...bars.map(endOf)) - start || 1;
  const percent = (time: number) => `${((100 * time) / span).toFixed(2)}%`;
  const rolledBack = bars.filter(({ name }) => name === 'rollback').map(({ route }) => route);
  const noteOf = (bar: TimelineBar) => {
    if (bar.outcome)
      return chip(bar.outcome === 'redirected' ? `to ${bar.detail}` : bar.outcome, bar.outcome);
    return bar.end ? nothing : chip(navigation.end && !isClosing(bar) ? 'abandoned' : 'running');
  };
  return html`<div class="details waterfall" role="group" aria-label="Steps of the navigation" tabindex="0">
    <div class="heading">
      <h2>${urls.join(' → ')}</h2>
      ${chip(status)}
      <span class="time">${from && `from ${from} · `}${clockTime(navigation.start)}</span>
    </div>
    ${
      reason || rolledBack.length
        ? html`<p class="reason" data-tone=${status}>
            ${reason && html`<span>${reason}</span>`}
            ${rolledBack.length ? html`<span>Rolled back ${plural(rolledBack.length, 'scope')}: ${rolledBack.join(', ')}.</span>` : nothing}
          </p>`
        : nothing
    }
    ${
      bars.length
        ? html`<ol class="bars">
            ${bars.map(
              (bar) =>
                html`<li>
                  <span class="step"
                    ><span class="name">${bar.name}</span>
                    <span class="value">${bar.route}</span> ${noteOf(bar)}</span
                  >
                  <span class="track">
                    <span
                      class="bar"
                      data-tone=${bar.outcome === 'threw' ? 'threw' : (FAMILIES[bar.name] ?? 'work')}
                      .style=${`--from:${percent(bar.start - start)};--length:${percent(endOf(bar) - bar.start)}`}
                    ></span>
                  </span>
                  <span class="time">${duration(endOf(bar) - bar.start)}</span>
                </li>`,
            )}
          </ol>`
        : html`<p class="none">No guard or hook ran, and no scope opened or closed.</p>`
    }
  </div>`;
}
