import { Bind, Scope, type RouterOptions, createRouter, inject, token } from 'scopeway';
import { deferred } from '../support/async.js';
import type { DataApp } from './data-app.js';

/** A small seeded generator (mulberry32). */
export function randomSource(seed: number) {
  const next = () => {
    let bits = (seed = (seed + 0x6d2b79f5) | 0);
    bits = Math.imul(bits ^ (bits >>> 15), bits | 1);
    bits ^= bits + Math.imul(bits ^ (bits >>> 7), bits | 61);
    return ((bits ^ (bits >>> 14)) >>> 0) / 2 ** 32;
  };
  return {
    next,
    chance: (odds: number) => next() < odds,
    pick: <T>(list: readonly T[]) => list[Math.floor(next() * list.length)]!,
  };
}

/** The path that a pattern has for these parameters. */
export const fill = (pattern: string, params): string =>
  pattern.replace(/:(\w+)/g, (_, name) => params[name]).replace(/(.)\/$/, '$1');

export class Fault extends Error {}

/** Something that must be closed exactly once, and before whatever it uses. */
interface Resource {
  name: string;
  closes: number;
  uses: Resource[];
  /** It arrived after its scope had begun to close, so it cannot close before what it uses. */
  isLate: boolean;
}

/** The element of every route. One class serves all, because a page can define only so many. */
export class ModelPage extends HTMLElement {
  scope = inject(Scope);
  world = inject(World);
  resource: Resource | undefined;

  constructor() {
    super();
    this.world.mayThrow();
    this.attachShadow({ mode: 'open' }).append(document.createElement('route-outlet'));
  }

  connectedCallback() {
    if (this.scope.disposed)
      this.world.violations.push(`${this.scope.name} was connected after its scope closed`);
  }

  onInit() {
    this.resource = this.world.track(
      `element of ${this.scope.name}`,
      this.scope.getAll(Service, { allScopes: true }),
    );
    return this.world.misbehave();
  }

  onDispose() {
    if (this.isConnected) this.world.violations.push(`${this.scope.name} was disposed while in the DOM`);
    return this.world.close(this.resource);
  }
}

const Service = token<Resource>('Service');
const Shared = token<Resource>('Shared');

/** A random app, in which any piece of users' code may be slow, throw or never end. */
export class World {
  readonly random;
  readonly router;
  readonly urls: string[] = ['/'];
  readonly tabs: string[] = [];
  readonly resources: Resource[] = [];
  readonly violations: string[] = [];
  /** Slow code that is waiting to be let go on. */
  readonly gates: (() => void)[] = [];
  /** What each lazy route loads. */
  readonly lazyCode = new WeakMap<object, object>();
  readonly data: DataApp | undefined;
  isCalm = false;
  #faultRate: number;

  constructor(seed: number, history: RouterOptions['history'], Data?: typeof DataApp) {
    this.random = randomSource(seed);
    this.#faultRate = this.random.pick([0, 0.03, 0.1]);
    this.data = Data && new Data(this);
    const routes = [{ path: '', component: ModelPage }, ...this.#routes('', 0)];
    this.router = createRouter({
      routes,
      ...this.data?.options(routes),
      history,
      bindings: [Bind.value(World, this)],
      maxParked: 3,
      disposeTimeout: 0,
      onError: (error) => this.expectKnown(error),
    }) as any;
  }

  /** Only the faults that were planted, and the errors that they lead to, may come out. */
  expectKnown(error: any) {
    if (error instanceof AggregateError) return error.errors.forEach((each) => this.expectKnown(each));
    const isKnown =
      error instanceof Fault ||
      ['dispose-timeout', 'route-not-found', 'redirect-loop', 'invalid-url'].includes(error?.code);
    if (!isKnown) this.violations.push(`unexpected error: ${error?.stack ?? error}`);
  }

  mayThrow() {
    if (!this.isCalm && this.random.chance(this.#faultRate / 2)) throw new Fault();
  }

  /** Gives what `finish` gives, at once or later; or throws, rejects or never ends. */
  misbehave(finish: () => unknown = () => {}): any {
    const { random } = this;
    this.mayThrow();
    if (this.isCalm || random.chance(0.7)) return finish();
    if (random.chance(this.#faultRate)) return new Promise(() => {});
    const gate = deferred();
    if (random.chance(0.5)) this.gates.push(gate.resolve);
    else gate.resolve();
    return gate.promise.then(() => (this.mayThrow(), finish()));
  }

  track(name: string, uses: Resource[], isLate = false) {
    for (const used of uses)
      if (used.closes && !isLate) this.violations.push(`${name} was given ${used.name}, which is closed`);
    const resource = { name, uses, closes: 0, isLate };
    this.resources.push(resource);
    return resource;
  }

  close(resource: Resource | undefined) {
    if (!resource) return void this.violations.push('onDispose ran without onInit');
    resource.closes++;
    for (const used of resource.isLate ? [] : resource.uses) {
      if (used.closes) this.violations.push(`${used.name} closed before ${resource.name}, which uses it`);
    }
    return this.misbehave();
  }

  /** Bindings for a route or a sign-in: a service, and some that use it. */
  bindings(name: string) {
    const dispose = (resource) => this.close(resource);
    const service = () => (
      this.mayThrow(),
      this.track(`service of ${name}`, inject(Scope).parent!.getAll(Service, { allScopes: true }))
    );
    const user = () =>
      this.track(`user in ${name}`, [inject(Service), ...(isSharing ? [inject(Shared)] : [])]);
    const later = () => {
      const uses = [inject(Service)];
      return this.misbehave(() => this.track(`async in ${name}`, uses, true));
    };
    const onCreated = (resource) => (resource.isLate = false);
    const isSharing = this.random.chance(0.3);
    return [
      Bind.singleton(token('User'), user, { dispose }),
      Bind.singleton(Service, service, { dispose }),
      isSharing ? Bind.shared(Shared, () => this.track('shared', []), { dispose }) : [],
      this.random.chance(0.3) ? Bind.singletonAsync(token('Async'), later, { dispose, onCreated }) : [],
    ];
  }

  #routes(parent: string, depth: number): any[] {
    return ['a', 'b', 'c']
      .slice(0, this.random.pick([2, 3]))
      .map((letter) => this.route(parent, depth, letter));
  }

  /** A page or a module whose path begins with `letter`. */
  route(parent: string, depth: number, letter: string): any {
    const { chance } = this.random;
    const path = chance(0.3) ? `${letter}/:p${depth}` : letter;
    const full = `${parent}/${path}`;
    const hooks = new WeakMap<object, Resource>();
    const isModule = depth < 2 && chance(0.5);
    const guard = () => this.misbehave(() => this.isCalm || chance(0.85) || (chance(0.5) && this.anyUrl()));
    const code = {
      ...((!isModule || chance(0.8)) && { component: ModelPage }),
      children: isModule ? [{ path: '', component: ModelPage }, ...this.#routes(full, depth + 1)] : undefined,
      bindings: this.bindings(full),
      onInit: (scope) => (
        hooks.set(scope, this.track(`hooks of ${full}`, [inject(Service)])),
        this.misbehave()
      ),
      onDispose: (scope) => this.close(hooks.get(scope)),
      resolve: chance(0.2) ? { value: () => this.misbehave() } : undefined,
    };
    const keepAlive = chance(0.35);
    this.urls.push(full);
    if (keepAlive) this.tabs.push(full);
    const route = {
      path,
      keepAlive,
      reuse: chance(0.2),
      canActivate: chance(0.4) ? guard : undefined,
      canDeactivate: chance(0.3) ? guard : undefined,
      canMatch: chance(0.1) ? guard : undefined,
      ...(chance(0.25) ? { load: async () => this.misbehave(() => code) } : code),
    };
    if ('load' in route) this.lazyCode.set(route, code);
    return route;
  }

  anyUrl(patterns = this.urls) {
    const { pick } = this.random;
    return (pick(patterns) ?? '/').replace(/:\w+/g, () => pick(['1', '2']));
  }
}
