import { flush } from '../support/async.js';
import { APP_MOVES } from './app-moves.js';
import type { Move, Setting, Story } from './story.js';

// Taken now: the model goes on seeing the real history while the router cannot.
const { navigation } = window as any;
const navigationProperty = Object.getOwnPropertyDescriptor(window, 'navigation')!;

const WRITES = ['pushState', 'replaceState'] as const;
/** Entries below the app's first, so that two moves that cross do not unload the test. */
const SPARE_ENTRIES = 4;

const announce = (state: unknown = history.state) => dispatchEvent(new PopStateEvent('popstate', { state }));

/** Resolves on the event, or after a while: a step of a removed iframe gives no sign. No law depends on which. */
function signOf(target: EventTarget, type: string, patience: number) {
  return new Promise((resolve) => {
    target.addEventListener(type, resolve, { once: true });
    setTimeout(resolve, patience);
  });
}

/** What another script's wrapper does with a write. */
const WRAPPERS: Record<string, (write: (state: unknown) => void, state: any, story: Story) => unknown> = {
  'fires popstate': (write, state) => (write(state), announce()),
  'fires popstate later': (write, state) => (write(state), flush().then(() => announce(state))),
  'adds to the state': (write, state) => write({ ...state, host: 1 }),
  throws(write, state, { random }) {
    if (random.chance(0.5)) write(state);
    throw new TypeError('A fault in a wrapper');
  },
  navigates(write, state, story) {
    write(state);
    if (!story.world.isCalm && story.random.chance(0.2)) story.perform('wrapper', APP_MOVES.navigate!);
  },
};

/** The browser's own history, shared with a user, iframes and other scripts. */
export class BrowserTab implements Setting {
  readonly history = 'browser';
  readonly steps = 30;
  #hasNavigationApi: boolean;
  #start = { key: navigation.currentEntry?.key, href: location.href };
  #listening = new AbortController();
  #frames: HTMLIFrameElement[] = [];
  #pending: Promise<unknown>[] = [];
  /** For each of the router's keys, the browser's keys of the entries in which it was written or copied. */
  #homes = new Map<string, string[]>();
  #isScriptWriting = false;
  /** Without the Navigation API, an entry that the router did not write leaves it guessing. */
  #mayBeLost = false;

  constructor({ hasNavigationApi }: { hasNavigationApi: boolean }) {
    this.#hasNavigationApi = hasNavigationApi;
  }

  readonly moves: Record<string, Move> = {
    pop: { ...APP_MOVES.pop!, weight: 3 },
    push: { ...APP_MOVES.push!, weight: 4 },
    back: { weight: 2, play: ({ router }) => this.#traverse(-1, () => router.back()) },
    forward: { play: ({ router }) => this.#traverse(1, () => router.forward()) },
    'user goes': {
      weight: 4,
      play: (story) => this.#traverse(story.note(story.random.pick([-1, -1, -2, -3, 1, 1, 2]))),
    },
    'iframe navigates': { weight: 3, play: (story) => this.#navigateFrame(story) },
    'iframe is removed': { play: () => this.#frames.pop()?.remove() },
    'script writes': { weight: 3, play: (story) => this.#writeAsScript(story) },
    'script fires popstate': {
      play: ({ random }) =>
        announce(random.pick([null, history.state, { scopeway: { version: 1, key: 'k', index: 0 } }])),
    },
  };

  address = () => location.pathname + location.search + location.hash;

  begin(story: Story) {
    for (let count = 0; count <= SPARE_ENTRIES; count++) history.pushState(null, '', '/');
    if (!this.#hasNavigationApi) (window as any).navigation = undefined;
    const { signal } = this.#listening;
    navigation.addEventListener('currententrychange', (event) => this.#checkEntry(event, story), { signal });

    const name = story.random.pick([...Object.keys(WRAPPERS), '', '', '']);
    if (!name) return;
    story.lines.push(`a wrapper ${name}`);
    for (const method of WRITES) {
      history[method] = (given, unused, url) =>
        WRAPPERS[name]!((state) => History.prototype[method].call(history, state, unused, url), given, story);
    }
  }

  async rest({ router }: Story) {
    const { history } = router.core;
    do {
      await Promise.all([...this.#pending.splice(0), history.moving]);
      await flush();
    } while (history.moving);
  }

  async end() {
    this.#listening.abort();
    Object.defineProperty(window, 'navigation', navigationProperty);
    for (const method of WRITES) Reflect.deleteProperty(history, method);
    for (const frame of this.#frames) frame.remove();
    // The next story needs room: a tab holds 50 entries.
    const { key, href } = this.#start;
    for (let tries = 0; tries < 5 && this.#depth() > 0; tries++) {
      const arrival = signOf(window, 'popstate', 2000);
      if (tries % 2) history.go(-this.#depth());
      else void Promise.allSettled(Object.values(navigation.traverseTo(key)));
      await arrival;
    }
    history.replaceState(null, '', href);
  }

  /** How many entries lie between the one that the test came from and the current one. */
  #depth() {
    const start = navigation.entries().findIndex(({ key }) => key === this.#start.key);
    // When a move crosses a write, Firefox can end at an entry that it no longer lists.
    return (navigation.currentEntry?.index ?? 0) - Math.max(start, 0);
  }

  /** The law of `pop` and of a refused move: the router goes to its entry, and does not write it over another. */
  #checkEntry({ navigationType }, { world }: Story) {
    const isGuessing = !this.#hasNavigationApi || !navigation.currentEntry;
    if (isGuessing && this.#depth() <= SPARE_ENTRIES) this.#mayBeLost = true;
    const mark = history.state?.scopeway;
    if (navigationType === 'traverse' || !mark || this.#mayBeLost) return;
    const { key, url } = navigation.currentEntry;
    const homes = this.#homes.get(mark.key) ?? [];
    const isOverwrite = navigationType === 'replace' && !this.#isScriptWriting && !homes.includes(key);
    if (isOverwrite && navigation.entries().some((entry) => homes.includes(entry.key)))
      world.violations.push(`${new URL(url).pathname} was written over another entry than its own`);
    this.#homes.set(mark.key, [...homes, key]);
  }

  #traverse(delta: number, go = () => history.go(delta)) {
    if (this.#depth() + delta <= SPARE_ENTRIES || this.#pending.length > 1) return;
    const isInVain = delta > 0 && !navigation.canGoForward;
    if (!isInVain) this.#pending.push(signOf(window, 'popstate', 200));
    go();
  }

  #navigateFrame(story: Story) {
    const { random } = story;
    if (this.#frames.length < 2 && (!this.#frames.length || random.chance(0.3))) {
      const outer = random.chance(0.5) && this.#frames[0]?.contentDocument?.body;
      const frame = Object.assign(document.createElement('iframe'), { src: '/__blank' });
      this.#frames.push((outer || document.body).appendChild(frame));
      story.note(outer ? 'in another' : 'afresh');
      this.#pending.push(signOf(frame, 'load', 2000).then(() => this.#stepIn(frame, false)));
    } else this.#stepIn(random.pick(this.#frames), story.note(random.pick(['push', 'load'])) === 'load');
  }

  #stepIn(frame: HTMLIFrameElement, loads: boolean) {
    const view = frame.contentWindow;
    if (view?.location.pathname !== '/__blank') return;
    const url = `/__blank?${history.length}`;
    if (!loads) return view.history.pushState(null, '', url);
    this.#pending.push(signOf(frame, 'load', 500));
    view.location.assign(url);
  }

  #writeAsScript(story: Story) {
    const { random } = story;
    const method = story.note(random.pick(WRITES));
    const state = { none: null, own: { dialog: true }, ours: { ...history.state, dialog: true } };
    const kind = story.note(random.pick(['none', 'own', 'ours'] as const));
    const url = random.chance(0.4) ? undefined : random.chance(0.3) ? story.note('?q=2') : story.url();
    this.#mayBeLost ||= !this.#hasNavigationApi;
    this.#isScriptWriting = true;
    History.prototype[method].call(history, state[kind], '', url?.replace('//', '/'));
    this.#isScriptWriting = false;
    // Without the Navigation API, nothing else tells of a new address.
    if (random.chance(0.4) || (url && this.#mayBeLost)) announce(story.note('and popstate') && history.state);
  }
}
