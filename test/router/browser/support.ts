import { onTeardown, startApp } from '../../support/app.js';
import { isWebKit } from '../../support/engine.js';

// Taken now, because tests hide it from the router.
const { navigation } = window as any;

/** Replaces a property until the test ends. */
export function replace(target: object, name: string, value: unknown) {
  const own = Object.getOwnPropertyDescriptor(target, name);
  const restore = () =>
    own ? Object.defineProperty(target, name, own) : Reflect.deleteProperty(target, name);
  Object.defineProperty(target, name, { value, configurable: true, writable: true });
  onTeardown(restore);
  return restore;
}

/** WebKit throws on more than 100 history writes in 10 seconds. */
const historyLimit = isWebKit ? { writes: 100, period: 10_000 } : undefined;
const writeTimes: number[] = [];
if (historyLimit) {
  for (const name of ['pushState', 'replaceState'] as const) {
    const write = Reflect.get(History.prototype, name);
    History.prototype[name] = function (...args) {
      write.apply(this, args);
      writeTimes.push(performance.now());
    };
  }
}

/** Waits until the browser will take `count` more writes. */
async function roomForWrites(count: number) {
  if (!historyLimit) return;
  const mustExpire = writeTimes.at(count - historyLimit.writes - 1) ?? -Infinity;
  const wait = mustExpire + historyLimit.period + 100 - performance.now();
  if (wait > 0) await new Promise((resolve) => setTimeout(resolve, wait));
}

/** Pushes an entry, and gives a function that tells how many steps lead back to the one before it. */
function pushEntry(state: unknown, url: URL): () => number {
  const key = navigation?.currentEntry.key;
  history.pushState(state, '', url);
  const { length } = history;
  return () => {
    if (!navigation) {
      // A push drops the entries ahead, so that the length tells the position.
      history.pushState(null, '');
      return length - 1 - history.length;
    }
    const own = navigation.entries().filter(({ sameDocument }) => sameDocument);
    return (own.find((entry) => entry.key === key) ?? own[0]).index - navigation.currentEntry.index;
  };
}

/**
 * Starts an app on the browser's own history, in a new entry at the address `at`.
 * `writes` is the most that the test will write to the history, set-up and teardown included.
 */
export async function startInBrowser(
  routes: any[],
  { at = '/', state = null, writes = 30, ...options }: any = {},
) {
  await roomForWrites(writes);
  const { href } = location;
  const stepsBack = pushEntry(state, new URL(at, href));
  onTeardown(async () => {
    // Tests share a tab. Once its history is full, Chromium forgets the newest entries that had no user gesture.
    const delta = stepsBack();
    if (delta) {
      // Firefox goes on listing entries that it has forgotten.
      history.go(Math.max(delta, -40));
      await nextEvent('popstate');
    }
    history.replaceState(null, '', href);
  });
  const app = await startApp(routes, { history: 'browser', ...options });
  /** Does something that makes the browser traverse its history, and waits for what follows from it. */
  const traverse = async (action: () => unknown) => {
    const popped = nextEvent('popstate');
    action();
    await popped;
    await app.router.settled();
  };
  return {
    ...app,
    traverse,
    back: () => traverse(() => history.back()),
    forward: () => traverse(() => history.forward()),
    /** The address bar and the screen. */
    where: () => [address(), app.text()],
  };
}

export const address = () => location.pathname + location.search + location.hash;

export const nextEvent = (type: string) =>
  new Promise((resolve) => addEventListener(type, resolve, { once: true }));

/** Adds an element to the head until the test ends. */
export function inHead(tag: string, properties: object) {
  const element = document.head.appendChild(Object.assign(document.createElement(tag), properties));
  onTeardown(() => element.remove());
}

/** Clicks, and tells whether the app took the click. The browser never gets to follow it. */
export function click(element: Element, init: MouseEventInit = {}): boolean {
  let isTaken = false;
  const last = (event: Event) => {
    isTaken = event.defaultPrevented;
    event.preventDefault();
  };
  addEventListener('click', last);
  element.dispatchEvent(
    new MouseEvent('click', { bubbles: true, composed: true, cancelable: true, ...init }),
  );
  removeEventListener('click', last);
  return isTaken;
}

/** Holds back the timers of `delay` milliseconds. `tick` runs those that are waiting, and says how many. */
export function holdTimers(delay: number) {
  const [set, clear] = [setTimeout, clearTimeout];
  const waiting = new Map<unknown, () => void>();
  replace(window, 'setTimeout', (action, ms, ...args) => {
    if (ms !== delay) return set(action, ms, ...args);
    const id = {};
    waiting.set(id, () => action(...args));
    return id;
  });
  replace(window, 'clearTimeout', (id) => waiting.delete(id) || clear(id));
  return function tick() {
    const due = [...waiting.values()];
    waiting.clear();
    for (const action of due) action();
    return due.length;
  };
}
