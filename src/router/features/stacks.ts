import type { HistoryEntry } from '../history/history.js';
import type { RouterCore } from '../navigation/core.js';
import type { Feature, Points } from '../navigation/feature.js';
import type { NavigationResult } from '../navigation/navigation.js';
import type { NavigateOptions } from '../navigation/options.js';
import { launchAt } from '../navigation/pipeline.js';
import type { Departure } from '../navigation/plan.js';
import { go } from '../navigation/requests.js';
import type { Request, Transaction } from '../navigation/transaction.js';
import type { RouteLocation } from '../table/route.js';
import type { RouteNode } from '../table/route-node.js';
import type { Entry } from '../tree/entry.js';
import { normalPath } from './normal-path.js';
import { setHidden } from './top-layer/hidden-pages.js';

type Settle = (result?: unknown) => void;
type Target = string | ((location: RouteLocation) => boolean);

/** A page that `router.push` has covered. */
interface Layer {
  readonly chain: readonly Entry[];
  readonly historyEntry: HistoryEntry;
  /** Settles the promise that `push` returned. */
  readonly settle: Settle | undefined;
}

interface StackDeparture extends Departure {
  /** The stack below the page afterwards, bottom first. */
  readonly layers: readonly Layer[];
}

declare module '../tree/activated-route.js' {
  interface Methods {
    canPop?: () => boolean;
    push?: (url: unknown, options?: NavigateOptions) => Promise<unknown>;
    pop?: (result: unknown) => Promise<NavigationResult>;
    popUntil?: (target: Target, result: unknown) => Promise<NavigationResult>;
    replaceStack?: (url: unknown, options?: NavigateOptions) => Promise<NavigationResult>;
  }
}

declare module '../navigation/transaction.js' {
  interface Request {
    /** For `push`: settles its promise. */
    readonly settle?: Settle;
    /** For `pop`: the layer to return to, and what its `push` gives. */
    readonly reveals?: Layer;
    readonly result?: unknown;
    readonly clearsStack?: boolean;
  }
}

/** Pages on top of each other: `router.push`, `pop`, `popUntil`, `replaceStack` and `canPop`. */
export const withStacks = (): Feature => ({ name: 'withStacks', setUp });

/** Settles a layer's `push`: with the result of `request`, if that is the pop that reveals it. */
const settleLayer = (layer: Layer, request: Request | undefined) =>
  layer.settle?.(layer === request?.reveals ? request.result : undefined);

function setUp(core: RouterCore): Points {
  const { tree, history } = core;
  let stack: readonly Layer[] = [];
  let goingBack: Promise<NavigationResult> | undefined;

  const canPop = () => stack.length > 0 || !!tree.historyEntry?.pushed;
  core.offer('canPop', canPop);

  core.offer(
    'push',
    (url, options) =>
      new Promise(
        (settle: Settle) => void go(core, url, options, { trigger: 'push', settle, onDrop: settle }),
      ),
  );

  const popUntil = (target: Target, result: unknown): Promise<NavigationResult> => {
    const isTarget =
      typeof target === 'function' ? target : ({ path }: RouteLocation) => path === normalPath(core, target);
    const reveals = stack.findLast(({ chain }) => isTarget((chain.at(-1) as Entry).activatedRoute.value));
    if (!reveals) return Promise.resolve({ status: 'blocked' });
    return launchAt(core, 'pop', reveals.historyEntry, { reveals, result });
  };
  core.offer('popUntil', popUntil);

  core.offer('pop', (result) =>
    stack.length || !canPop() || core.isClosed
      ? popUntil(() => true, result)
      : // The stack is gone, as after a reload, but the page below is still in the history.
        (goingBack ??= goBack(core).finally(() => (goingBack = undefined))),
  );

  core.offer('replaceStack', (url, options) =>
    go(core, url, { ...options, replace: true }, { trigger: 'navigate', clearsStack: true }),
  );

  return {
    setHidden,
    depart(navigation, nodes): StackDeparture {
      const { clearsStack } = navigation.request;
      const { layers, base } = planStack(stack, navigation, nodes);
      const isCovering = layers.length > stack.length;
      return {
        layers,
        base,
        covered: layers.map(({ chain }) => chain),
        isCovering,
        // Pages on a stack share their modules with whatever else is alive, but never their own scope.
        isTaken: ({ status }) => layers.length > 0 || (clearsStack && status === 'covered'),
        isPushed: (replaces) => isCovering || (replaces && !clearsStack && history.entry.pushed),
      };
    },

    committed({ request, finished }, { departure }) {
      const { layers, isCovering } = departure as StackDeparture;
      for (const layer of stack)
        if (!layers.includes(layer)) void finished.then(() => settleLayer(layer, request));
      // A push that had no page to cover is an ordinary navigation, which nothing will pop.
      if (!isCovering) request.settle?.();
      stack = layers;
    },

    reset() {
      for (const layer of stack) settleLayer(layer, core.underWay?.request);
      stack = [];
    },
  };
}

/** The stack after the navigation, and the chain from which the navigation sets out. */
function planStack(
  stack: readonly Layer[],
  { core: { tree }, request }: Transaction,
  nodes: readonly RouteNode[],
) {
  const { chain, historyEntry } = tree;
  if (tree.isStale) return { layers: [], base: [] };
  const target = request.historyEntry;
  // Forward to a page that was pushed covers the one before it again, though nobody waits for a result now.
  const covers = request.settle ?? (target?.pushed && target.index - 1 === historyEntry?.index);
  if (covers && historyEntry && chain.length)
    return { layers: [...stack, { chain, historyEntry, settle: request.settle }], base: chain };
  if (target) {
    const revealed = stack.find((layer) =>
      request.reveals ? layer === request.reveals : layer.historyEntry.index >= target.index,
    );
    return revealed
      ? { layers: stack.slice(0, stack.indexOf(revealed)), base: revealed.chain }
      : { layers: stack, base: chain };
  }
  // Moving within the route that was pushed stays on the stack; going anywhere else closes it.
  const pushed = chain.find((entry) => !stack.at(-1)?.chain.includes(entry));
  const staysOnStack = !request.clearsStack && (request.replace || (pushed && nodes.includes(pushed.node)));
  return { layers: staysOnStack ? stack : [], base: chain };
}

/** Goes to the entry before, and resolves as the navigation that follows does. */
const goBack = (core: RouterCore) =>
  new Promise<NavigationResult>((resolve) => {
    const stop = core.observe({
      onStart({ finished }) {
        stop();
        resolve(finished);
      },
    });
    core.listening?.signal.addEventListener('abort', () => resolve({ status: 'superseded' }));
    const { history } = core;
    if (!history.retreat) return history.go(-1);
    history.retreat();
    // If it has arrived, the navigation has started by then.
    void history.moving?.then(() => {
      stop();
      resolve({ status: 'blocked' });
    });
  });
