import { fail } from '../di/errors.js';
import { injectionScope } from '../di/frames.js';
import { type InspectionEvent, type InspectionSubject, inspect } from '../di/inspect.js';
import { lineage } from '../di/records.js';
import type { Scope } from '../di/scope.js';
import { labelOf } from '../di/token.js';
import { observeBlocs } from '../state/bloc-observer.js';
import type { Cubit } from '../state/cubit.js';

declare module '../di/errors.js' {
  interface ErrorCodes {
    'left-open': true;
  }
}

/** The roots of all test apps and test scopes. What happens under one is no business of another. */
const testRoots = /* @__PURE__ */ new WeakSet<Scope>();

const pathOf = (scope: Scope) =>
  lineage(scope)
    .reverse()
    .map(({ name }) => name)
    .join(' > ');

/** Notes the scopes, cubits and disposers that start between its creation and `stop`. */
export class OpenResources {
  #root: Scope;
  #scopes = new Set<Scope>();
  #blocs = new Map<Cubit<unknown>, Scope | undefined>();
  #disposers = new Map<number, InspectionSubject>();
  #stops: (() => void)[];

  constructor(root: Scope, onEvent: (event: InspectionEvent) => void) {
    testRoots.add((this.#root = root));
    this.#scopes.add(root);
    this.#stops = [
      inspect((event) => {
        this.#hear(event);
        onEvent(event);
      }),
      observeBlocs({ onCreate: (bloc) => void this.#blocs.set(bloc, injectionScope()) }, { scope: null }),
    ];
  }

  stop(): void {
    for (const stop of this.#stops.splice(0)) stop();
  }

  assertNone(): void {
    const scopes = [...this.#scopes].filter((scope) => !scope.closed && this.#isOurs(scope));
    const blocs = [...this.#blocs].filter(([bloc, scope]) => !bloc.isClosed && this.#isOurs(scope));
    const disposers = [...this.#disposers.values()].filter(({ scope }) => this.#isOurs(scope));
    const lines = [
      ...scopes.map((scope) => `scope ${pathOf(scope)}${scope.disposed ? ', still closing' : ''}`),
      ...blocs.map(
        ([bloc, scope]) =>
          `${labelOf(bloc.constructor)}, made ${scope ? `in ${pathOf(scope)}` : 'outside any scope'}`,
      ),
      ...disposers.map(({ label, scope }) => `the disposer of ${label} in ${pathOf(scope)}, unfinished`),
    ];
    if (!lines.length) return;
    fail(
      'left-open',
      'These are still open:',
      ...lines.map((line) => `- ${line}`),
      this.#root.closed
        ? 'Bind each in a scope or give it to scope.own(), and let every disposer settle.'
        : 'Await dispose() first.',
    );
  }

  #hear(event: InspectionEvent): void {
    if (event.type === 'opened') this.#scopes.add(event.scope);
    else if (event.type === 'closed') this.#scopes.delete(event.scope);
    else if (event.type === 'disposing') this.#disposers.set(event.subject.id, event.subject);
    else if (event.type === 'disposed') this.#disposers.delete(event.subject.id);
  }

  #isOurs(scope: Scope | undefined): boolean {
    const root = scope && lineage(scope).pop();
    return !root || root === this.#root || !testRoots.has(root);
  }
}
