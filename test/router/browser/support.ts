import { onTeardown, startApp } from '../../support/app.js';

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

/** Starts an app on the browser's own history, in a new entry at the address `at`. */
export async function startInBrowser(routes: any[], { at = '/', state = null, ...options }: any = {}) {
  const { href } = location;
  const key = navigation?.currentEntry.key;
  history.pushState(state, '', new URL(at, href));
  onTeardown(async () => {
    // Test files share a tab. Once its history is full, Chromium forgets the newest entries that had no user gesture.
    const own = navigation?.entries().filter(({ sameDocument }) => sameDocument);
    const delta =
      own && (own.find((entry) => entry.key === key) ?? own[0]).index - navigation.currentEntry.index;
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
