import { type Place, isGone, placeOf } from './place.js';
import { type World, fill } from './world.js';

/** What has happened on a navigation's way to one URL. A redirect starts a new round. */
interface Round {
  /** By guard. `false` until it has allowed. */
  readonly verdicts: Map<string, boolean>;
  readonly started: { place: Place; what: string }[];
}

const label = ({ pattern, chain }: Place, name: string) =>
  `${name} of ${chain.length > 1 ? pattern : 'the app'}`;

/** Nothing is fetched, opened or resolved behind a guard that has not allowed, or for a route that was removed. */
export class GuardLaws {
  #world: World;
  #rounds = new WeakMap<object, Round>();
  /** When each guard that allowed was last asked, on the world's clock. */
  readonly passedAt = new Map<Place, Record<string, number>>();

  constructor(world: World) {
    this.#world = world;
  }

  didPush(entry) {
    const place = placeOf(entry);
    if (place) this.starts(place, 'the scope');
  }

  /** Runs a guard, and notes what it says. */
  ask(place: Place, name: string, guard: () => unknown) {
    const { violations, data } = this.#world;
    const { verdicts, started } = this.#round();
    const key = label(place, name);
    const early = started.find((each) => each.place.chain.includes(place));
    if (early && !verdicts.get(key))
      violations.push(`${label(early.place, early.what)} started before ${key} was asked`);
    verdicts.set(key, verdicts.get(key) ?? false);
    const time = data!.laws.now();
    const note = (verdict: unknown) => {
      verdicts.set(key, verdict === true);
      // That of an overtaken navigation may come last.
      const isNewest = time > (this.passedAt.get(place)?.[name] ?? 0);
      if (verdict === true && isNewest)
        this.passedAt.set(place, { ...this.passedAt.get(place), [name]: time });
      return verdict;
    };
    const verdict = guard();
    return verdict instanceof Promise ? verdict.then(note) : note(verdict);
  }

  /** Called as a piece of a route's code starts. */
  starts(place: Place, what: string) {
    const { router, violations } = this.#world;
    const subject = label(place, what);
    if (!router.core.underWay) return void violations.push(`${subject} started outside any navigation`);
    if (isGone(place)) violations.push(`${subject} started after its route was removed`);
    const { verdicts, started } = this.#round();
    started.push({ place, what });
    for (const above of place.chain) {
      for (const key of above.guards.map((name) => label(above, name)))
        if (!(verdicts.get(key) ?? this.#isInside(above)))
          violations.push(`${subject} started behind ${key}, which has not allowed`);
    }
  }

  /** Whether the user is past a route's guards already, for the parameters that the navigation goes to. */
  #isInside(place: Place) {
    const { entered, core } = this.#world.router;
    const path = fill(place.pattern, core.underWay.to.params);
    const isIt = (entry) => place.chain.length === 1 || (placeOf(entry) === place && entry.url === path);
    return (
      !core.tree.isStale && entered.some((each) => isIt(each) && ['active', 'covered'].includes(each.status))
    );
  }

  #round(): Round {
    const key = this.#world.router.core.underWay?.round ?? {};
    if (!this.#rounds.has(key)) this.#rounds.set(key, { verdicts: new Map(), started: [] });
    return this.#rounds.get(key)!;
  }
}
