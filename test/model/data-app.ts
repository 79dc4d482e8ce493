import { type RouterOptions, notFound, redirect } from 'scopeway';
import { DataLaws } from './data-laws.js';
import { GuardLaws } from './guard-laws.js';
import type { Place } from './place.js';
import { ModelPage, type World } from './world.js';

const hasOtherPage = (to, from) => to.query.get('page') !== from.query.get('page');

/** Gives a world's routes data that can change, and hooks that send a navigation elsewhere. */
export class DataApp {
  readonly laws;
  readonly guardLaws;
  /** The routes that have been added, each with the function that removes it. */
  readonly added: { place: Place; remove: () => Promise<void> }[] = [];
  /** What a hook does when it calls the router. */
  interject = () => {};
  readonly root: Place = { pattern: '', chain: [], guards: [] };
  #world: World;
  #detourRate: number;

  constructor(world: World) {
    this.#world = world;
    this.#detourRate = world.random.pick([0, 0.02, 0.06]);
    this.laws = new DataLaws(world);
    this.guardLaws = new GuardLaws(world);
    this.root.chain.push(this.root);
  }

  /** The router's options, beside the world's own. */
  options(routes: any[]): RouterOptions {
    const { chance, pick } = this.#world.random;
    const guard = () => this.#world.misbehave(() => this.#world.isCalm || chance(0.95));
    return {
      routes: routes.map((route) => this.#equip(route, this.root)),
      loading: pick(['sequential', 'parallel', 'parallel'] as const),
      notFound: ModelPage,
      canActivate: this.#guard(this.root, 'canActivate', chance(0.2) && guard),
      observers: [this.laws, this.guardLaws],
    };
  }

  /** Adds a random route to a module, unless that has one with this letter. */
  add(parent: Place, letter: string) {
    const { router } = this.#world;
    const isTaken = ({ place }) =>
      place.chain.at(-2) === parent &&
      !place.isRemoved &&
      place.pattern[parent.pattern.length + 1] === letter;
    if (this.added.some(isTaken)) return;
    const route = this.#equip(this.#world.route(parent.pattern, parent.chain.length - 1, letter), parent);
    const remove = router.addRoutes([route], { parent: parent.pattern || undefined });
    const { place } = route.data;
    this.added.push({ place, remove: () => ((place.isRemoved = true), remove()) });
    return place.pattern;
  }

  #equip(route: any, parent: Place) {
    const world = this.#world;
    const { chance, pick } = world.random;
    const code = world.lazyCode.get(route) ?? route;
    const place: Place = { pattern: `${parent.pattern}/${route.path}`, chain: [...parent.chain], guards: [] };
    const depth = place.chain.push(place);
    place.isModule = !!code.children;
    place.followsPage = chance(0.3);

    const { load } = route;
    const { onInit } = code;
    const starts = (what: string) => this.guardLaws.starts(place, what);
    const answer = (context) => {
      starts('a resolver');
      const value = this.laws.ask(place, context);
      const finish = () => world.misbehave(() => (this.#mayTurn(), value));
      return chance(0.2) ? context.parentData.then(finish) : finish();
    };
    const later = (context) => {
      starts('a deferred value');
      return this.laws.defer(place, context, (value) => world.misbehave(() => value));
    };

    Object.assign(code, {
      children: code.children?.map((child) => this.#equip(child, place)),
      onInit: (scope) => (starts('onInit'), this.#thenMayTurn(onInit?.(scope))),
      resolve: {
        ...(chance(0.7) && { [`answer${depth}`]: answer }),
        ...(chance(0.3) && { [`later${depth}`]: later }),
      },
    });
    if (!Object.keys(code.resolve).length) code.resolve = undefined;
    return Object.assign(route, {
      data: { place },
      canMatch: this.#guard(place, 'canMatch', route.canMatch),
      canActivate: this.#guard(place, 'canActivate', route.canActivate),
      reloadOn: place.followsPage ? pick<unknown>([['page'], hasOtherPage]) : undefined,
      prefetch: chance(0.3) ? () => (starts('prefetch'), world.misbehave()) : undefined,
      ...(load && { load: () => (starts('the code'), load()) }),
      ...(chance(0.1) && place.isModule && { notFound: ModelPage }),
    });
  }

  #guard(place: Place, name: string, guard: (() => unknown) | false | undefined) {
    if (!guard) return undefined;
    place.guards.push(name);
    return () => this.guardLaws.ask(place, name, () => this.#thenMayTurn(guard()));
  }

  #thenMayTurn(outcome: unknown) {
    const turn = (value: unknown) => (this.#mayTurn(), value);
    return outcome instanceof Promise ? outcome.then(turn) : turn(outcome);
  }

  /** Now and then a hook finds no such page, redirects, or calls the router. */
  #mayTurn() {
    const world = this.#world;
    if (world.isCalm || !world.random.chance(this.#detourRate)) return;
    world.random.pick([notFound, () => redirect(world.anyUrl()), this.interject])();
  }
}
