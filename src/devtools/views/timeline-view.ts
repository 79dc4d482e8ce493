import { type ReactiveControllerHost, type TemplateResult, html } from 'lit';
import { moveInList } from '../keys.js';
import type { InspectedNavigation } from '../snapshot.js';
import { chip, duration, emptyState, matches, noMatch } from './parts.js';
import { filesOf, renderWaterfall, statusOf } from './waterfall.js';

/** In the panel, "push" and "pop" are only what happens to a scope. */
const STACK_MOVES: Record<string, string> = { push: 'cover', pop: 'uncover' };

const kindOf = ({ trigger, update }: InspectedNavigation) =>
  update ? 'hot update' : (STACK_MOVES[trigger] ?? trigger);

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
      .filter((each) =>
        matches(
          filter,
          ...each.urls,
          each.status,
          statusOf(each),
          kindOf(each),
          ...(each.update?.files ?? []),
        ),
      )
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
              <span class="dot" data-tone=${statusOf(each)}></span>
              <span class="name">${each.update ? filesOf(each.update) : each.urls.at(-1)}</span>
              <span class="kind">${each.nested ? 'nested ' : ''}${kindOf(each)}</span>
              ${statusOf(each) === 'completed' ? html`<span class="unseen">completed</span>` : chip(statusOf(each))}
              <span class="time">${duration((each.end ?? performance.now()) - each.start)}</span>
            </div>`,
        )}
      </div>
      ${renderWaterfall(current)}
    </div>`;
  }
}
