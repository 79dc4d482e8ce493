import { attempt } from '../../di/errors.js';
import type { Entry } from '../tree/entry.js';
import type { Navigation, NavigationObserver } from '../navigation/navigation.js';
import type { Outlet } from '../tree/route-tree.js';
import type { Transaction } from '../navigation/transaction.js';

/** Options of {@link viewTransitions}. */
export interface ViewTransitionsOptions {
  /** The `transition` of routes that have none. With `false`, only routes and outlets that ask are animated. */
  transition?: boolean | string;
  /** Called as each transition starts: to skip it, add types, or animate it from script. */
  onTransition?: (transition: ViewTransition, navigation: Navigation) => void;
}

/** A document runs one transition at a time, whichever router started it. */
let running: { readonly navigation: Navigation; hasRendered: boolean; stop(): void } | undefined;
let partCount = 0;

/** How many milliseconds the screen may stay frozen for a page to render. It may be waiting for a frame itself. */
const PATIENCE = 100;

/**
 * An observer that animates each change of page with the View Transition API. CSS gets `forward` or `back`, and
 * the route's `transition`, as transition types. Where the API is missing or the user prefers reduced motion, the
 * page simply changes.
 */
export function viewTransitions(options: ViewTransitionsOptions = {}): NavigationObserver {
  const swiped = new WeakSet<Navigation>();
  return {
    onStart(navigation) {
      // The browser has animated this Back or Forward itself. It starts inside the popstate event.
      if ((globalThis.event as PopStateEvent | undefined)?.hasUAVisualTransition) swiped.add(navigation);
    },
    beforeCommit(navigation) {
      const { core, plan, from, to, trigger, direction } = navigation as Transaction;
      const before = core.tree.chain;
      const after = plan?.entries as Entry[];
      const changesPage = from && (from.path !== to.path || before.at(-1) !== after.at(-1));
      // The screen is frozen until an older transition's page has rendered, and then shows that page.
      if (changesPage || (from && !running?.hasRendered)) running?.stop();
      if (
        !changesPage ||
        trigger === 'refresh' ||
        trigger === 'reload' ||
        swiped.has(navigation) ||
        !canAnimate()
      )
        return;

      const outlets = [...core.tree.outlets].filter(
        (outlet) => outlet.getAttribute('transition') && changes(outlet, before, after),
      );
      // Going back undoes the animation that brought the page in.
      const decides = (direction === 'back' ? before : after).findLast(
        ({ route }) => route.transition !== undefined,
      );
      const setting = decides?.route.transition ?? options.transition;
      if (setting === false && (decides || !outlets.length)) return;

      return new Promise<void>((commit) => {
        const transition = start(navigation, outlets, commit);
        // Browsers had transitions before they had types.
        for (const type of [direction, setting]) if (typeof type === 'string') transition.types?.add(type);
        attempt(() => options.onTransition?.(transition, navigation), core.onError);
      });
    },
    onEnd(navigation, { status }) {
      if (running?.navigation !== navigation) return;
      running.hasRendered = true;
      if (status !== 'completed') running.stop();
    },
  };
}

const canAnimate = () =>
  !!globalThis.document?.startViewTransition && !matchMedia('(prefers-reduced-motion: reduce)').matches;

function start(navigation: Navigation, outlets: Outlet[], commit: () => void): ViewTransition {
  const transition = document.startViewTransition(() => {
    commit();
    return Promise.race([navigation.finished, new Promise((resolve) => setTimeout(resolve, PATIENCE))]);
  });
  const undos = outlets.map(nameOutlet);
  const stop = () => {
    transition.skipTransition();
    for (const undo of undos.splice(0)) undo();
    if (running?.navigation === navigation) running = undefined;
  };
  running = { navigation, hasRendered: false, stop };
  // These reject when the transition is skipped or times out, which is no failure of the navigation.
  void Promise.allSettled([transition.ready, transition.updateCallbackDone]);
  navigation.holdLeftRoutes(transition.finished.then(stop, stop));
  return transition;
}

/** Whether the outlet stays on show, with another view in it. */
function changes({ host, name }: Outlet, ...chains: (readonly Entry[])[]): boolean {
  if (!host || (host.parent && !chains.every((chain) => chain.includes(host)))) return false;
  const [before, after] = chains.map((chain) => {
    const depth = chain.indexOf(host);
    return name
      ? chain.findLast((entry, index) => index >= depth && entry.views.has(name))
      : chain.find((entry, index) => index > depth && entry.views.has(''));
  });
  return before !== after;
}

/**
 * Gives an outlet its `view-transition-name`, and returns the function that takes it away. A name set from inside
 * a shadow root does not count, so the outlet is exported as a part, up to the document, and named from there.
 */
function nameOutlet(outlet: Outlet): () => void {
  const part = `route-transition-${++partCount}`;
  const hosts: Element[] = [];
  for (let root = outlet.getRootNode(); root instanceof ShadowRoot; root = root.host.getRootNode())
    hosts.push(root.host);
  const editExports = (edit: (parts: string[]) => string[]) => {
    for (const host of hosts) {
      const parts = edit(host.getAttribute('exportparts')?.split(',') ?? []).join();
      if (parts) host.setAttribute('exportparts', parts);
      else host.removeAttribute('exportparts');
    }
  };
  const sheet = new CSSStyleSheet();
  const name = CSS.escape(outlet.getAttribute('transition') as string);
  sheet.replaceSync(`[part~=${part}], ::part(${part}) { view-transition-name: ${name} }`);

  outlet.part.add(part);
  editExports((parts) => [...parts, part]);
  // Firefox takes the document's rule for a shadow root's, unless each root on the way has a rule for the part.
  const roots = new Set([...hosts.map((host) => host.getRootNode() as ShadowRoot | Document), document]);
  for (const root of roots) root.adoptedStyleSheets = [...root.adoptedStyleSheets, sheet];
  return () => {
    outlet.part.remove(part);
    if (!outlet.part.length) outlet.removeAttribute('part');
    editExports((parts) => parts.filter((other) => other !== part));
    for (const root of roots)
      root.adoptedStyleSheets = root.adoptedStyleSheets.filter((other) => other !== sheet);
  };
}
