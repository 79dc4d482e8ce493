import { type BindingSnapshot, inspectBindings } from '../di/inspect.js';
import { isClaimed } from '../di/claims.js';
import type { Scope } from '../di/scope.js';
import { labelOf } from '../di/token.js';
import type { EnteredRoute, Entry, RouteStatus } from '../router/tree/entry.js';
import { Router } from '../router/router.js';
import type { Cubit } from '../state/cubit.js';
import { type InjectionRecord, injectionsIn, nodeOf } from './injections.js';
import { idOf } from './journal.js';
import { routePatterns } from './navigation-log.js';
import { Peek, classNameOf } from './preview.js';
import { adopt, openBlocsIn } from './recorder.js';
import { type RouteDataRows, routeDataOf } from './route-data.js';
import type { Injection, InspectedBinding, InspectedScope } from './snapshot.js';
import { statesOf } from './state-history.js';

/** A binding as the views get it: its value is spelt out only if it comes on screen. */
export interface BindingRow extends Omit<InspectedBinding, 'value' | 'shadowedIn'> {
  readonly scope: string;
  readonly shadowedIn: string[];
  readonly peek: Peek | undefined;
}

/** A scope as the views get it. */
export interface ScopeRow extends Omit<InspectedScope, 'bindings' | 'data'>, RouteDataRows {
  readonly bindings: readonly BindingRow[];
  readonly children: ScopeRow[];
  /** Where the route is, or was left. */
  readonly url: string | undefined;
  readonly ref: WeakRef<Scope>;
  readonly element: WeakRef<object> | undefined;
}

/** A tree of scopes at one moment. It refers to the app only weakly. */
export interface Survey {
  /** Parents before their children. */
  readonly scopes: readonly ScopeRow[];
  readonly injections: readonly Injection[];
}

class Surveyor {
  readonly scopes: ScopeRow[] = [];
  #routes = new Map<Scope, EnteredRoute>();
  #bindings = new Map<Scope, (readonly [BindingSnapshot, BindingRow])[]>();
  /** The id of the present instance of each node, if it has one. */
  #instances = new Map<string, number | undefined>();
  #injections = new Map<string, InjectionRecord>();

  /** Those between instances that are still there: a binding may have been reset or removed since. */
  get injections(): Injection[] {
    const isCurrent = (node: string, instance: number | undefined) =>
      this.#instances.has(node) && (instance === undefined || this.#instances.get(node) === instance);
    return [...this.#injections.values()]
      .filter(({ of, ofInstance }) => isCurrent(of.node, ofInstance))
      .filter(({ by, byInstance }) => byInstance === undefined || isCurrent(by.node, byInstance))
      .map(({ by, of }) => ({ by, of }));
  }

  visit(scope: Scope, parent: ScopeRow | undefined): ScopeRow {
    const route = this.#routes.get(scope);
    const listed = inspectBindings(scope).map(
      (each, index) => [each, this.#row(scope, each, index)] as const,
    );
    const held = new Set(listed.map(([{ subject }]) => subject?.instance));
    const blocs = openBlocsIn(scope).filter((bloc) => !held.has(bloc));
    const row: ScopeRow = {
      id: String(idOf(scope)),
      parent: parent?.id,
      name: scope.name,
      route: routePatterns.get(scope),
      status: statusOf(scope, route, parent),
      bindings: [...listed.map(([, binding]) => binding), ...blocs.map((bloc) => blocRow(scope, bloc))],
      ...(route && routeDataOf(route as Entry)),
      children: [],
      url: route?.activatedRoute.value.url,
      ref: new WeakRef(scope),
      element: route?.element && new WeakRef(route.element),
    };
    this.#bindings.set(scope, listed);
    this.#takeInjections(scope);
    this.scopes.push(row);
    parent?.children.push(row);
    return row;
  }

  #row(scope: Scope, snapshot: BindingSnapshot, index: number): BindingRow {
    const { label, binding, state, subject, error, shadows } = snapshot;
    const node = subject?.binding ? nodeOf(subject.scope, subject.binding) : nodeOf(scope, binding);
    const instance = subject?.instance;
    if (subject) adopt(subject);
    // A shared instance lives in a scope that is not in the tree.
    if (subject && subject.scope !== scope && binding.kind === 'shared') this.#takeInjections(subject.scope);
    if (binding.token === Router && instance instanceof Router) {
      for (const route of instance.entered) this.#routes.set(route.scope, route);
    }
    this.#instances.set(node, subject?.id);
    // Listing a `shared` or `keepAlive` binding again gives the same instance, which hides nothing.
    const hidden = (shadows && this.#bindings.get(shadows))?.findLast(
      ([other, row]) => other.binding.token === binding.token && row.label === label && row.node !== node,
    )?.[1];
    hidden?.shadowedIn.push(scope.name);
    const hasValue = state === 'ready' || (state === 'pending' && instance !== undefined);
    const peek = state === 'failed' ? new Peek(error) : hasValue ? new Peek(instance) : undefined;
    return {
      id: `${nodeOf(scope, binding)}${binding.multi ? `.${index}` : ''}`,
      node,
      label,
      scope: scope.name,
      kind: binding.kind,
      async: binding.async,
      state,
      aliasOf: binding.kind === 'alias' ? labelOf(binding.make(scope)) : undefined,
      shadows: hidden?.scope,
      shadowedIn: [],
      peek,
      states: statesOf(peek?.object),
    };
  }

  #takeInjections(scope: Scope): void {
    for (const [key, record] of injectionsIn(scope)) this.#injections.set(key, record);
  }
}

function statusOf(scope: Scope, route: EnteredRoute | undefined, parent: ScopeRow | undefined): RouteStatus {
  if (scope.disposed || parent?.status === 'closing') return 'closing';
  // Left, and held open for a transition.
  if (!route && routePatterns.has(scope)) return 'closing';
  if (route && route.status !== 'active') return route.status;
  if (parent?.status === 'parked' || parent?.status === 'covered') return parent.status;
  if (route) return 'active';
  return inspectBindings(scope).some(isStarting) || scope.initSlot?.cell?.state === 'pending'
    ? 'entering'
    : 'active';
}

const isStarting = ({ binding, state }: BindingSnapshot) =>
  binding.kind === 'singleton' && state === 'pending';

function blocRow(scope: Scope, bloc: Cubit<unknown>): BindingRow {
  const id = `${idOf(scope)}.${idOf(bloc)}`;
  return {
    id,
    node: id,
    label: classNameOf(bloc),
    scope: scope.name,
    kind: isClaimed(bloc) ? 'owned' : 'unbound',
    async: false,
    state: 'ready',
    shadowedIn: [],
    peek: new Peek(bloc),
    states: statesOf(bloc),
  };
}

/** Describes the scopes at and below `root` as they are now. It makes nothing. */
export function survey(root: Scope | undefined): Survey {
  const surveyor = new Surveyor();
  const stack: [Scope, ScopeRow?][] = root && !root.closed ? [[root]] : [];
  for (let next; (next = stack.pop());) {
    const [scope, parent] = next;
    const row = surveyor.visit(scope, parent);
    for (const child of scope.children.reverse()) stack.push([child, row]);
  }
  return { scopes: surveyor.scopes, injections: surveyor.injections };
}

const caughtUp = /* @__PURE__ */ new WeakSet<Scope>();

/** Starts following the routers and instances of an app that was running before recording began. */
export function catchUp(root: Scope | undefined): void {
  if (!root || caughtUp.has(root)) return;
  caughtUp.add(root);
  survey(root);
}

/** How many scopes a survey would find. */
export function countScopes(root: Scope | undefined): number {
  const scopes = root && !root.closed ? [root] : [];
  for (const scope of scopes) for (const child of scope.children) scopes.push(child);
  return scopes.length;
}
