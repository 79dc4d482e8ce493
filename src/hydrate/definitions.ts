// A browser upgrades and connects an element as soon as its class is defined, which for one that a server drew is too
// early: a route's element must be constructed in its scope, and any element must wait for the template that gives it
// its properties. So importing this takes over `customElements.define`, for the tags that the server drew.
import { DEFER, VIEW_MARK } from './format.js';
import { drawnShell, elementsIn, survey } from './page.js';

type Connecting = Element & { connectedCallback?(): void; disconnectedCallback?(): void };

/** What the page held when this module ran. */
export const drawn = {
  shell: drawnShell(),
  /** The elements and containers of the views. */
  views: [] as HTMLElement[],
  /** The tags of the elements that have rendered or been constructed too early to be adopted. */
  early: new Set<string>(),
  /** Called before an element is connected for the first time. What it returns is called after. */
  prepare: undefined as ((element: Element) => (() => void) | void) | undefined,
};

const tags = new Set<string>();
const unprepared = new WeakSet<Element>();
/** What each sleeping element is owed. */
const sleepers = new WeakMap<Element, () => void>();
/** The tags that wait for a route's scope, each with its class once the app has defined it. */
const held = new Map<string, CustomElementConstructor | undefined>();

/** The custom elements that are constructed when a view is made. */
export const tagsOf = (view: Element): string[] =>
  (view.localName === 'div' ? survey(view).elements : [view])
    .filter(
      (element) => element === view || (element.hasAttribute(DEFER) && !element.hasAttribute(VIEW_MARK)),
    )
    .map(({ localName }) => localName)
    .filter((tag) => !/^(route-(shell|outlet)|scope-provider)$/.test(tag));

/** The tag under which the app has defined a class, while the browser has not been told. */
export const heldTagOf = (Class: unknown): string | undefined =>
  [...held].find(([, each]) => each === Class)?.[0];

/** Carries out the definitions of these tags, or of all, which upgrades their elements. */
export function release(list: Iterable<string> = held.keys()): void {
  for (const tag of list) {
    const Class = held.get(tag);
    held.delete(tag);
    if (Class) customElements.define(tag, Class);
  }
}

/** Lets an element that the server drew connect: now, or when its class is defined. */
export function wake(element: Element): void {
  const connect = sleepers.get(element);
  element.removeAttribute(DEFER);
  sleepers.delete(element);
  if (element.isConnected) connect?.();
}

function connect(element: Connecting, callback: (() => void) | undefined): void {
  if (element.hasAttribute(DEFER)) return void sleepers.set(element, () => connect(element, callback));
  const finish = unprepared.delete(element) && drawn.prepare?.(element);
  sleepers.delete(element);
  callback?.call(element);
  if (finish) finish();
}

/** A registry reads a class's callbacks as it defines it, so the class is changed only for that long. */
function defineAsleep({ prototype }: { prototype: Connecting }, define: () => void): void {
  const [onConnect, onDisconnect] = ['connectedCallback', 'disconnectedCallback'].map(
    (name) => Reflect.get(prototype, name) as (() => void) | undefined,
  );
  const guards = {
    connectedCallback(this: Element) {
      connect(this, onConnect);
    },
    disconnectedCallback(this: Element) {
      if (!sleepers.has(this)) onDisconnect?.call(this);
    },
  };
  const originals = Object.getOwnPropertyDescriptors<object>(prototype);
  Object.assign(prototype, guards);
  try {
    define();
  } finally {
    for (const name in guards) {
      const original = originals[name];
      if (original) Object.defineProperty(prototype, name, original);
      else Reflect.deleteProperty(prototype, name);
    }
  }
}

/** A bundler may run a chunk of shared code before this one. Its elements have connected, but not yet rendered. */
function putToSleep(element: Connecting & { hasUpdated?: boolean; scheduleUpdate?(): unknown }): void {
  if (element.hasUpdated && 'renderOptions' in element) drawn.early.add(element.localName);
  element.disconnectedCallback?.();
  const woken = new Promise<void>((resolve) => {
    sleepers.set(element, () => {
      delete element.scheduleUpdate;
      connect(element, () => element.connectedCallback?.());
      resolve();
    });
  });
  element.scheduleUpdate = () => woken.then(() => element.scheduleUpdate?.());
}

function takeOver(shell: Element): void {
  const define = customElements.define.bind(customElements);
  const get = customElements.get.bind(customElements);
  for (const element of [shell, ...elementsIn(shell)]) {
    if (element.hasAttribute(VIEW_MARK)) drawn.views.push(element as HTMLElement);
    if (!element.hasAttribute(DEFER)) continue;
    tags.add(element.localName);
    unprepared.add(element);
    if (get(element.localName)) putToSleep(element);
  }
  for (const view of drawn.views) {
    for (const tag of tagsOf(view)) {
      if (!get(tag)) held.set(tag, undefined);
      else if (tag === view.localName || !view.querySelector(`${CSS.escape(tag)}:defined`))
        drawn.early.add(tag);
    }
  }

  customElements.get = (tag) => held.get(tag) ?? get(tag);
  customElements.define = (tag, Class, options) => {
    if (held.has(tag) && !held.get(tag)) return void held.set(tag, Class);
    // A second definition of one tag fails as it always does.
    release([tag]);
    if (tags.has(tag)) defineAsleep(Class, () => define(tag, Class, options));
    else define(tag, Class, options);
  };
}

if (drawn.shell) takeOver(drawn.shell);
