import { type TemplateResult, html, nothing } from 'lit';
import { moveInList } from '../keys.js';
import { TABS, type Tab } from '../preferences.js';

/** A tab list in which the selection follows the arrow keys. */
export function renderTabs(
  current: Tab,
  counts: Partial<Record<Tab, number>>,
  choose: (tab: Tab) => void,
): TemplateResult {
  const onKey = (event: KeyboardEvent) => {
    const index = moveInList(event, TABS.indexOf(current), TABS.length, 'horizontal');
    if (index === undefined) return;
    choose(TABS[index] as Tab);
    ((event.currentTarget as Element).children[index] as HTMLElement).focus();
  };
  return html`<div role="tablist" aria-label="Views" @keydown=${onKey}>
    ${TABS.map(
      (tab) =>
        html`<button
          id="tab-${tab}"
          role="tab"
          aria-controls="view"
          aria-selected=${tab === current}
          tabindex=${tab === current ? 0 : -1}
          @click=${() => choose(tab)}
        >
          ${tab} ${counts[tab] ? html`<span class="count">${counts[tab]}</span>` : nothing}
        </button>`,
    )}
  </div>`;
}
