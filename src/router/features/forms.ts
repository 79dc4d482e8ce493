import { fail } from '../../di/errors.js';
import { chain } from '../../di/records.js';
import type { RouterCore } from '../navigation/core.js';
import { replaceDefault } from '../navigation/default-action.js';
import { routeFor, routersAlong, staysHere } from '../navigation/links.js';
import { go } from '../navigation/requests.js';
import { Router } from '../router.js';
import { flatPath } from './flat-tree.js';

/**
 * Routes GET forms as links are routed, those of the navigators inside the app too. The fields become the query.
 * Returns the function that stops it, as closing the router does.
 */
export function routeForms<Paths extends string>(router: Router<Paths>): () => void {
  if (!(router instanceof Router)) fail('invalid-argument', 'routeForms takes what createRouter returned.');
  const listening = new AbortController();
  const { signal } = listening;
  const stop = () => listening.abort();
  if (!globalThis.document || router.core.isClosed) return stop;

  const heard = new WeakSet<Event>();
  const onSubmit = (event: Event) => {
    // By the standard, one that a script has made submits nothing.
    if (!event.isTrusted || heard.has(event)) return;
    heard.add(event);
    const { submitter, target } = event as SubmitEvent;
    replaceDefault(event, () => claimSubmit(router.core, target as HTMLFormElement, submitter));
  };
  const listenAt = (root: EventTarget) =>
    root.addEventListener('submit', onSubmit, { capture: true, signal });
  listenAt(window);

  // `submit` does not leave its shadow root, so each root is found by what leads to one: a click, a key or a call.
  const listenAlong = (path: readonly EventTarget[]) => {
    for (const node of path) if (node instanceof ShadowRoot) listenAt(node);
  };
  for (const type of ['click', 'keydown'])
    addEventListener(type, (event) => listenAlong(event.composedPath()), { capture: true, signal });
  beforeRequestSubmit((form) => listenAlong([form.getRootNode()]), signal);

  router.scope.signal.addEventListener('abort', stop, { signal });
  return stop;
}

function beforeRequestSubmit(callback: (form: HTMLFormElement) => void, signal: AbortSignal): void {
  const { prototype } = HTMLFormElement;
  const original = Reflect.get(prototype, 'requestSubmit');
  function requestSubmit(this: HTMLFormElement, ...args: Parameters<typeof original>) {
    callback(this);
    original.apply(this, args);
  }
  prototype.requestSubmit = requestSubmit;
  signal.addEventListener('abort', () => {
    // Another script's wrapper around this one has to stay.
    if (prototype.requestSubmit === requestSubmit) prototype.requestSubmit = original;
  });
}

function claimSubmit(app: RouterCore, form: HTMLFormElement, submitter: HTMLElement | null) {
  // Attributes, because a field called `action`, `method` or `target` hides the form's property.
  const setting = (name: string) => submitter?.getAttribute(`form${name}`) ?? form.getAttribute(name);
  const isGet = !/^(post|dialog)$/i.test(setting('method') ?? '');
  if (!isGet || !form.isConnected || !staysHere(form, setting('target'))) return undefined;

  const action = setting('action')?.trim();
  for (const core of routersAlong([...flatPath(form), window])) {
    if (!chain(core, (each) => each.outer).includes(app)) continue;
    // Without an action a form goes to its own page, whatever <base> says.
    const url = action ? routeFor(core, action) : { pathname: core.current.path, hash: core.current.hash };
    if (!url) continue;
    return () => {
      const query = queryOf(form, submitter);
      void go(core, url.pathname + (query && `?${query}`) + url.hash, undefined, { trigger: 'link' });
    };
  }
  return undefined;
}

/** As a browser encodes it: a file by its name, and every line break as CRLF. */
function queryOf(form: HTMLFormElement, submitter: HTMLElement | null): string {
  const query = new URLSearchParams();
  const normal = (text: string) => text.replace(/\r\n?|\n/g, '\r\n');
  new FormData(form, submitter).forEach((value, name) =>
    query.append(normal(name), normal(typeof value === 'string' ? value : value.name)),
  );
  return String(query);
}
