import { type ReactiveController, type ReactiveElement, type TemplateResult, html, nothing } from 'lit';
import { repeat } from 'lit/directives/repeat.js';
import { moveInList } from '../keys.js';
import type { BindingRow, ScopeRow } from '../survey.js';
import { type ViewContext, chip, icon, kindOf, matches, noMatch, plural, stateOf } from './parts.js';

const ROW_HEIGHT = 26;
/** Rows drawn beyond each end of the window, so that scrolling shows no gap. */
const OVERSCAN = 12;

/** One visible line of the tree. */
interface Line {
  readonly item: ScopeRow | BindingRow;
  readonly parent: string | undefined;
  readonly level: number;
  readonly position: number;
  readonly siblings: number;
  /** Absent where there is nothing below. */
  readonly isExpanded: boolean | undefined;
}

const isScope = (item: ScopeRow | BindingRow): item is ScopeRow => 'children' in item;

/** Every route has this one, and the scope's own line says the same. It shows when it is asked for. */
const isRoutine = ({ label, kind, id }: BindingRow, { filter, selected }: ViewContext) =>
  label === 'ActivatedRoute' && kind === 'value' && !filter && id !== selected;

/** The ids that pass the filter: what matches, the bindings of a scope that does, and the way down to them. */
function passing({ survey, filter }: ViewContext): Set<string> {
  const ids = new Set<string>();
  for (const scope of survey.scopes.toReversed()) {
    const isMatch = matches(filter, scope.name, scope.route, scope.status);
    const bindings = scope.bindings.filter(
      (row) => isMatch || matches(filter, row.label, kindOf(row), stateOf(row)),
    );
    for (const { id } of bindings) ids.add(id);
    if (isMatch || bindings.length || scope.children.some(({ id }) => ids.has(id))) ids.add(scope.id);
  }
  return ids;
}

/** The tree of scopes and bindings. Only the lines in sight are in the DOM, however many there are. */
export class TreeView implements ReactiveController {
  #host: ReactiveElement;
  #collapsed = new Set<string>();
  #lines: Line[] = [];
  #scrollTop = 0;
  #revealed: string | undefined;
  #selected: string | undefined;
  #filter = '';

  constructor(host: ReactiveElement) {
    (this.#host = host).addController(this);
  }

  /** Scrolls to a new selection. */
  hostUpdated(): void {
    const tree = this.#host.renderRoot.querySelector('.tree');
    if (!tree) return void ((this.#revealed = undefined), (this.#scrollTop = 0));
    if (this.#revealed === this.#selected) return;
    const top = this.#lines.findIndex(({ item }) => item.id === this.#selected) * ROW_HEIGHT;
    if (top >= 0)
      tree.scrollTop = Math.min(top, Math.max(tree.scrollTop, top + ROW_HEIGHT - tree.clientHeight));
    this.#revealed = this.#selected;
  }

  render(context: ViewContext): TemplateResult {
    this.#prepare(context);
    const lines = (this.#lines = this.#flatten(context));
    if (!lines.length) return noMatch();
    const current = lines.findIndex(({ item }) => item.id === context.selected);
    const count = Math.ceil(innerHeight / ROW_HEIGHT) + 2 * OVERSCAN;
    const first = Math.max(
      0,
      Math.min(Math.floor(this.#scrollTop / ROW_HEIGHT) - OVERSCAN, lines.length - count),
    );
    // The selected line stays, in sight or not: it is the one that a screen reader is on.
    const drawn = [...lines.entries()].filter(([i]) => i === current || (i >= first && i < first + count));
    return html`<div
      class="tree"
      role="tree"
      tabindex="0"
      aria-label="Scopes and their bindings"
      aria-activedescendant=${current < 0 ? nothing : `line-${context.selected}`}
      .style=${`--rows:${lines.length};--row:${ROW_HEIGHT}px`}
      @scroll=${this.#onScroll}
      @keydown=${(event: KeyboardEvent) => this.#onKey(event, current, context)}
    >
      ${repeat(
        drawn,
        ([, { item }]) => item.id,
        ([index, line]) => this.#renderLine(line, index, context),
      )}
    </div>`;
  }

  /** Opens what would hide the matches of a new filter, or a selection that was made elsewhere. */
  #prepare({ survey, filter, selected }: ViewContext): void {
    const byId = new Map(survey.scopes.map((scope) => [scope.id, scope]));
    for (const id of this.#collapsed)
      if (filter !== this.#filter || !byId.has(id)) this.#collapsed.delete(id);
    if (selected !== this.#selected) {
      const holds = ({ bindings, children }: ScopeRow) =>
        [...bindings, ...children].some(({ id }) => id === selected);
      for (let scope = survey.scopes.find(holds); scope; scope = byId.get(scope.parent ?? ''))
        this.#collapsed.delete(scope.id);
    }
    this.#filter = filter;
    this.#selected = selected;
  }

  #flatten(context: ViewContext): Line[] {
    const ids = context.filter ? passing(context) : undefined;
    const lines: Line[] = [];
    const stack: Omit<Line, 'isExpanded'>[] = [];
    const keep = (items: readonly (ScopeRow | BindingRow)[]) =>
      items.filter((item) => (!ids || ids.has(item.id)) && (isScope(item) || !isRoutine(item, context)));
    const queue = (items: (ScopeRow | BindingRow)[], level: number, parent?: string) => {
      for (const [index, item] of [...items.entries()].reverse())
        stack.push({ item, parent, level, position: index + 1, siblings: items.length });
    };
    queue(keep(context.survey.scopes.slice(0, 1)), 1);
    for (let line; (line = stack.pop());) {
      const { item, level } = line;
      const below = isScope(item) ? keep([...item.bindings, ...item.children]) : [];
      const isExpanded = below.length ? !this.#collapsed.has(item.id) : undefined;
      lines.push({ ...line, isExpanded });
      if (isExpanded) queue(below, level + 1, item.id);
    }
    return lines;
  }

  #renderLine({ item, level, position, siblings, isExpanded }: Line, index: number, context: ViewContext) {
    const toggle = () => this.#toggle(item.id);
    return html`<div
      id="line-${item.id}"
      class="line ${isScope(item) ? 'scope' : 'binding'}"
      role="treeitem"
      aria-level=${level}
      aria-posinset=${position}
      aria-setsize=${siblings}
      aria-expanded=${isExpanded ?? nothing}
      aria-selected=${item.id === context.selected}
      .style=${`--index:${index};--level:${level - 1}`}
      @click=${() => context.select(item.id)}
    >
      ${
        isScope(item)
          ? html`<span class="twisty" @click=${toggle}
                >${isExpanded === undefined ? nothing : icon('chevron')}</span
              >
              ${renderScope(item, isExpanded)}`
          : renderBinding(item)
      }
    </div>`;
  }

  #toggle(id: string): void {
    if (!this.#collapsed.delete(id)) this.#collapsed.add(id);
    this.#host.requestUpdate();
  }

  #onScroll = (event: Event) => {
    this.#scrollTop = (event.target as Element).scrollTop;
    this.#host.requestUpdate();
  };

  #onKey(event: KeyboardEvent, current: number, { select }: ViewContext): void {
    const lines = this.#lines;
    const line = lines[current];
    const target = moveInList(event, current, lines.length);
    if (target !== undefined) return select(lines[target]?.item.id);
    if (event.altKey || event.ctrlKey || event.metaKey) return;
    if (line && (event.key === 'Enter' || event.key === ' ')) {
      if (line.isExpanded !== undefined) this.#toggle(line.item.id);
    } else if (line && event.key === 'ArrowRight') {
      if (line.isExpanded) select(lines[current + 1]?.item.id);
      else if (line.isExpanded === false) this.#toggle(line.item.id);
    } else if (line && event.key === 'ArrowLeft') {
      if (line.isExpanded) this.#toggle(line.item.id);
      else select(line.parent ?? line.item.id);
    } else if (event.key.length === 1) {
      const startsWithKey = ({ item }: Line) =>
        (isScope(item) ? item.name.replace(/^\//, '') : item.label)
          .toLowerCase()
          .startsWith(event.key.toLowerCase());
      select(([...lines.slice(current + 1), ...lines].find(startsWithKey) ?? line)?.item.id);
    } else return;
    event.preventDefault();
  }
}

function renderScope(row: ScopeRow, isExpanded: boolean | undefined) {
  const { name, route, url, status, children, data = [], isReloading } = row;
  const notes = [
    route !== name && !name.startsWith(`${route} (`) && route,
    route?.match(/[:*]/) && url,
    isExpanded === false && children.length && plural(children.length, 'scope'),
  ];
  const unsettled = data.map(({ key, status }) => {
    if (status === 'waiting') return html` ${chip(`${key} waiting`, 'pending')}`;
    return status === 'error' ? html` ${chip(`${key} failed`, 'failed')}` : nothing;
  });
  return html`<span class="what"
      ><span class="name">${name}</span> ${chip(status)}
      ${isReloading ? chip('reloading', 'running') : nothing}${unsettled}</span
    >
    <span class="value">${notes.filter(Boolean).join(' · ')}</span>`;
}

function renderBinding(row: BindingRow) {
  const state = stateOf(row);
  const shadows = row.label !== 'ActivatedRoute' && row.shadows;
  const text = row.peek?.text() ?? '';
  // The name of the class is on the line already.
  const value =
    text === row.label ? '' : text.startsWith(`${row.label} {`) ? text.slice(row.label.length + 1) : text;
  return html`<span class="dot" data-tone=${state}></span>
    <span class="what"
      ><span class="name">${row.label}</span>
      <span class="kind">${kindOf(row)}</span>
      ${
        state === 'pending' || state === 'failed'
          ? chip(state)
          : html`<span class=${state === 'not made' ? 'kind unmade' : 'unseen'}>${state}</span>`
      }
      ${shadows ? chip(`shadows ${shadows}`, 'shadows') : nothing}
    </span>
    <span class="value">${value}</span>`;
}
