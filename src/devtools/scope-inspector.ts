import {
  type CSSResultGroup,
  LitElement,
  type PropertyValues,
  type TemplateResult,
  html,
  nothing,
} from 'lit';
import { ScopewayError, report } from '../di/errors.js';
import type { Scope } from '../di/scope.js';
import { followPlace } from '../elements/place.js';
import { innermost } from '../router/features/flat-tree.js';
import { Router } from '../router/router.js';
import { Docking } from './docking.js';
import { download, toSnapshot } from './export.js';
import { Journal, journalOf, onRecord, rootOf } from './journal.js';
import { isShortcut } from './keys.js';
import { clearLeaks, readLeaks } from './leak-watch.js';
import { Outline } from './outline.js';
import {
  DOCKS,
  type Dock,
  THEMES,
  type Tab,
  type Theme,
  loadPreferences,
  savePreferences,
} from './preferences.js';
import type { InspectorSnapshot, Leaks } from './snapshot.js';
import { frameStyles } from './styles/frame.js';
import { leakStyles } from './styles/leaks.js';
import { themeStyles } from './styles/theme.js';
import { timelineStyles } from './styles/timeline.js';
import { viewStyles } from './styles/views.js';
import { type Survey, catchUp, countScopes, survey } from './survey.js';
import { renderDetails } from './views/details-view.js';
import { renderGraph } from './views/graph-view.js';
import { countFindings, renderLeaks } from './views/leaks-view.js';
import { type ViewContext, emptyState, icon, iconButton, plural } from './views/parts.js';
import { renderTabs } from './views/tabs.js';
import { TimelineView } from './views/timeline-view.js';
import { TreeView } from './views/tree-view.js';

/** Milliseconds over which changes are gathered into one redraw. */
const GATHER = 80;
/** Milliseconds between redraws when nothing is announced: plain objects change silently, and suspects age. */
const POLL = 1000;
const LEAK_DELAY = 5000;

const after = <T>(list: readonly T[], item: T) => list[(list.indexOf(item) + 1) % list.length] as T;

/**
 * Shows what is alive in an app, why, and what has leaked. Put it inside a `<route-shell>`, or give it `.router`.
 *
 * @tag scope-inspector
 * @attr open - Shows the panel in place of the corner badge.
 * @attr dock - `bottom`, `right` or `left`.
 * @attr theme - `auto`, `light` or `dark`.
 * @attr shortcut - The keys that open and close it. Empty for none.
 * @attr leak-delay - Milliseconds after its scope has closed that an object becomes a suspect.
 */
export class ScopeInspector extends LitElement {
  static override properties = {
    router: { attribute: false },
    open: { type: Boolean, reflect: true },
    dock: {},
    theme: {},
    shortcut: {},
    leakDelay: { type: Number, attribute: 'leak-delay' },
  };
  static override styles: CSSResultGroup = [themeStyles, frameStyles, viewStyles, timelineStyles, leakStyles];

  /** The router to inspect. Defaults to that of the surrounding `<route-shell>`. */
  declare router: Router<string> | undefined;
  /** Whether the panel is shown. One that the user has opened is open after a page load too. */
  declare open: boolean;
  /** Where the panel sits, until the user moves it. Defaults to `'bottom'`. */
  declare dock: Dock;
  /** The colours, until the user picks others. Defaults to `'auto'`. */
  declare theme: Theme;
  /** Spelt as in `aria-keyshortcuts`. Defaults to `'Alt+Shift+S'`. */
  declare shortcut: string;
  /** Milliseconds after its scope has closed that an uncollected object is listed. Defaults to 5000. */
  declare leakDelay: number;

  #docking = new Docking(this);
  #outline = new Outline(this, () => this.#find('.outline'));
  #tree = new TreeView(this);
  #timeline = new TimelineView(this);
  #surrounding: WeakRef<Scope> | undefined;
  /** Dropped when the app changes, and kept through scrolling and typing. */
  #survey: Survey | undefined;
  #tab: Tab = 'Scopes';
  #filter = '';
  #selected: string | undefined;
  #focusedBefore: WeakRef<HTMLElement> | undefined;
  #timer: ReturnType<typeof setTimeout> | undefined;
  #isGathering = false;
  #stops: (() => void)[] = [];

  constructor() {
    super();
    this.open = false;
    this.dock = 'bottom';
    this.theme = 'auto';
    this.shortcut = 'Alt+Shift+S';
    this.leakDelay = LEAK_DELAY;
  }

  /** All that the inspector knows, as plain data: what its export button saves. */
  snapshot(): InspectorSnapshot {
    return toSnapshot(survey(this.#root), this.#journal.navigations, this.#leaks());
  }

  override connectedCallback(): void {
    super.connectedCallback();
    addEventListener('keydown', this.#onShortcut, true);
    this.#stops = [
      () => removeEventListener('keydown', this.#onShortcut, true),
      onRecord(this.#gather),
      followPlace(this, (place) => {
        this.#surrounding = place && new WeakRef(rootOf(place.scope));
        this.#refresh();
      }),
    ];
    this.#refresh();
  }

  override disconnectedCallback(): void {
    super.disconnectedCallback();
    for (const stop of this.#stops.splice(0)) stop();
    clearTimeout(this.#timer);
  }

  protected override willUpdate(changed: PropertyValues): void {
    if (changed.has('router') || changed.has('open')) this.#survey = undefined;
    if (changed.has('router') && this.router && !(this.router instanceof Router)) {
      const message = 'The router of <scope-inspector> is not a router. Give it what createRouter() returns.';
      report(new ScopewayError('invalid-argument', message));
    }
    catchUp(this.#root);
    if (!this.hasUpdated) {
      const { dock = this.dock, theme = this.theme, open = this.open, tab = this.#tab } = loadPreferences();
      Object.assign(this, { dock, theme, open });
      this.#tab = tab;
    } else if (changed.has('open') && !this.open && loadPreferences().open)
      savePreferences({ open: undefined });
  }

  protected override render(): TemplateResult {
    return html`<div class="frame" data-theme=${this.theme} data-dock=${this.#docking.edge}>
      ${this.open ? this.#renderPanel() : this.#renderBadge()}
    </div>`;
  }

  protected override updated(): void {
    this.#outline.show(this.isConnected ? this.#selectedScope : undefined);
  }

  get #root(): Scope | undefined {
    return this.router instanceof Router ? rootOf(this.router.scope) : this.#surrounding?.deref();
  }

  get #journal(): Journal {
    const root = this.#root;
    return root ? journalOf(root) : new Journal();
  }

  get #selectedScope() {
    return this.#survey?.scopes.find(({ id }) => id === this.#selected);
  }

  #leaks(): Leaks {
    const { leakDelay } = this;
    return readLeaks(this.#journal, typeof leakDelay === 'number' && leakDelay >= 0 ? leakDelay : LEAK_DELAY);
  }

  #renderBadge(): TemplateResult {
    const scopes = plural(countScopes(this.#root), 'scope');
    const leaked = this.#leaks().reachable.filter(({ survivedCollection }) => survivedCollection).length;
    return html`<button
      class="badge"
      part="badge"
      title="Open the scope inspector ${this.shortcut ? `(${this.shortcut})` : ''}"
      aria-keyshortcuts=${this.shortcut || nothing}
      @click=${this.#toggle}
    >
      ${icon('logo')} <span class="unseen">Open the scope inspector:</span> ${scopes}
      ${leaked ? html`<span class="chip" data-tone="failed">${leaked} leaked</span>` : nothing}
    </button>`;
  }

  #renderPanel(): TemplateResult {
    const context: ViewContext = {
      survey: (this.#survey ??= survey(this.#root)),
      filter: this.#filter.trim().toLowerCase(),
      selected: this.#selected,
      select: (id) => this.#reveal(() => (this.#selected = id)),
    };
    const leaks = this.#leaks();
    const counts = { Scopes: context.survey.scopes.length, Leaks: countFindings(leaks) };
    return html`<div class="outline" hidden aria-hidden="true"><span>${this.#selectedScope?.name}</span></div>
      <section
        class="panel"
        aria-label="Scope inspector"
        .style=${`--size:${this.#docking.size}px`}
        @keydown=${this.#onKey}
      >
        <div class="toolbar">
          ${icon('logo')}
          ${renderTabs(this.#tab, counts, (tab) => this.#reveal(() => savePreferences({ tab: (this.#tab = tab) })))}
          ${this.#renderTools()}
        </div>
        <div id="view" role="tabpanel" aria-labelledby="tab-${this.#tab}">
          ${this.#renderView(context, leaks)}
        </div>
        ${this.#docking.renderHandle()}
      </section>`;
  }

  #renderTools(): TemplateResult {
    const { edge, hasRoomAtSides } = this.#docking;
    const theme = THEMES.find((each) => each === this.theme) ?? 'auto';
    const [nextTheme, nextDock] = [after(THEMES, theme), after(DOCKS, edge)];
    const onInput = (event: Event) =>
      this.#change(() => (this.#filter = (event.target as HTMLInputElement).value));
    return html`<label class="filter">
        ${icon('search')}
        <input
          type="search"
          aria-label="Filter"
          placeholder="Filter"
          spellcheck="false"
          .value=${this.#filter}
          @input=${onInput}
        />
      </label>
      <div class="tools">
        ${iconButton('export', 'Export as JSON', () => download(this.snapshot()))}
        ${iconButton(theme, `Switch to the ${nextTheme} theme`, () => savePreferences({ theme: (this.theme = nextTheme) }))}
        ${
          hasRoomAtSides
            ? iconButton(nextDock, `Dock at the ${nextDock}`, () =>
                savePreferences({ dock: (this.dock = nextDock) }),
              )
            : nothing
        }
      </div>
      ${iconButton('close', 'Close the inspector', this.#toggle)}`;
  }

  #renderView(context: ViewContext, leaks: Leaks): TemplateResult {
    const { filter } = context;
    if (!this.#root)
      return emptyState('No router', 'Put <scope-inspector> inside a <route-shell>, or set its .router.');
    if (this.#tab === 'Timeline') return this.#timeline.render(this.#journal.navigations, filter);
    if (this.#tab === 'Leaks') {
      const { gc } = globalThis as { gc?: (options: object) => unknown };
      // In a task of its own: during a click, a stale pointer on the browser's stack can keep a page alive.
      const collect = gc && (() => void gc({ type: 'major', execution: 'async' }));
      const clear = () => this.#change(() => clearLeaks(this.#journal));
      return renderLeaks(leaks, { filter, clear, collect });
    }
    if (!context.survey.scopes.length) return emptyState('No scope is open', 'The router has been disposed.');
    return html`<div class="split">
      ${this.#tab === 'Graph' ? renderGraph(context) : this.#tree.render(context)} ${renderDetails(context)}
    </div>`;
  }

  #find(selector: string): HTMLElement | null {
    return this.shadowRoot?.querySelector(selector) ?? null;
  }

  #change(action: () => unknown): void {
    action();
    this.requestUpdate();
  }

  /** Makes a change after which the graph's selected node may be out of sight. */
  #reveal(action: () => unknown): void {
    this.#change(action);
    const options = { block: 'nearest', inline: 'nearest' } as const;
    void this.updateComplete.then(() => this.#find('.node[aria-pressed=true]')?.scrollIntoView(options));
  }

  /** Runs inside the app's own work, so it does no more than set a timer. */
  #gather = (): void => {
    if (!this.#isGathering) this.#refreshIn(GATHER);
    this.#isGathering = true;
  };

  #refreshIn(delay: number): void {
    clearTimeout(this.#timer);
    this.#timer = setTimeout(() => this.#refresh(), delay);
  }

  #refresh(): void {
    this.#isGathering = false;
    this.#survey = undefined;
    this.#refreshIn(POLL);
    this.requestUpdate();
  }

  #onShortcut = (event: KeyboardEvent): void => {
    if (event.repeat || !isShortcut(event, this.shortcut)) return;
    event.preventDefault();
    this.#toggle();
  };

  #onKey = (event: KeyboardEvent): void => {
    // What is typed here is not for the app's own shortcuts.
    event.stopPropagation();
    if (event.key !== 'Escape') return;
    event.preventDefault();
    if (this.#filter) this.#change(() => (this.#filter = ''));
    else this.#toggle();
  };

  /** Opens or closes it for the user, taking the focus along and giving it back. */
  #toggle = (): void => {
    const hadFocus = !!this.shadowRoot?.activeElement;
    this.open = !this.open;
    if (this.open) {
      savePreferences({ open: true });
      const focused = innermost('activeElement');
      this.#focusedBefore =
        focused instanceof HTMLElement && focused !== document.body ? new WeakRef(focused) : undefined;
    }
    void this.updateComplete.then(() => {
      const before = this.#focusedBefore?.deref();
      if (this.open) this.#find('[role=tab][aria-selected=true]')?.focus();
      else if (hadFocus) (before?.isConnected ? before : this.#find('.badge'))?.focus();
    });
  };
}
