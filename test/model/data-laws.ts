import { type ReloadOptions, deferred } from 'scopeway';
import { type Place, isGone, placeOf } from './place.js';
import { type World, fill } from './world.js';

/** What a resolver gives: when, for what and by which navigation it was asked. */
interface Answer {
  readonly time: number;
  readonly place: Place;
  readonly scope: any;
  readonly path: string;
  readonly page: string | null;
  readonly navigation: any;
  /** A redirect starts a new one. */
  readonly round: object;
}

/** One call of a deferred resolver. */
interface Deferral extends Answer {
  signal: AbortSignal;
  snapshots: any;
}

const answerOf = (place: Place, { data }): Answer | undefined => data[`answer${place.chain.length}`];
const snapshotsOf = (place: Place, { data }) => data[`later${place.chain.length}`];
const isIn = ({ navigation, round }: Answer, phase: string) =>
  navigation.phase === phase && navigation.round === round;

/** The laws of resolvers, reloads, query updates and deferred values. It is an observer of the router. */
export class DataLaws {
  #world: World;
  #clock = 0;
  /** Those that have not taken effect or been dropped yet. */
  #open: Answer[] = [];
  /** By scope, the newest answer of a navigation that committed. */
  #due = new WeakMap<object, Answer>();
  #deferrals: Deferral[] = [];
  #openedAt = new WeakMap<object, number>();
  #navigations = new WeakMap<object, any>();
  #newest: unknown;
  /** The paths of the routes that were on show when the newest navigation started. */
  #shownAtStart: string[] = [];
  /** By key, when `updateQuery` was last called for it. */
  #updatedAt: Record<string, number> = {};

  constructor(world: World) {
    this.#world = world;
  }

  now = () => ++this.#clock;

  onStart(navigation) {
    this.#newest = navigation;
    this.#shownAtStart = this.#active().map(({ url }) => url);
  }

  onEnd(navigation, result) {
    this.#navigations.set(result, navigation);
    const isByReload =
      result.status === 'superseded' && this.#world.router.core.underWay?.trigger === 'reload';
    this.#expect(!isByReload || navigation.trigger === 'reload', 'a reload cancelled a navigation');
  }

  /** Every value that a route's watchers are given is at least as new as the one before. */
  didPush(entry) {
    this.#openedAt.set(entry, this.now());
    const place = placeOf(entry);
    if (!place) return;
    let newest = 0;
    entry.activatedRoute.subscribe((location) => {
      const time = answerOf(place, location)?.time ?? 0;
      this.#expect(time >= newest, `${place.pattern} was given a stale answer after a newer one`);
      newest = time;
    });
  }

  /** The answer for a call of a resolver. */
  ask(place: Place, context): Answer {
    const answer = this.#describe(place, context);
    this.#open.push(answer);
    return answer;
  }

  /** Calls a deferred resolver, which gives its answer through `deliver`. */
  defer(place: Place, context, deliver: (answer: Answer) => unknown) {
    const deferral = this.#describe(place, context) as Deferral;
    this.#deferrals.push(deferral);
    deferral.snapshots = deferred(({ signal }) => ((deferral.signal = signal), deliver(deferral)))(context);
    deferral.snapshots.subscribe(() =>
      this.#expect(
        !deferral.signal.aborted,
        `a deferred value of ${place.pattern} came after it was aborted`,
      ),
    );
    return deferral.snapshots;
  }

  /** Once a reload has completed, nothing at or below its route is from before the call. */
  async reload(from, { guards, fresh }: ReloadOptions, start: () => Promise<any>) {
    const calledAt = this.now();
    const result = await start();
    if (result.status !== 'completed' || this.#navigations.get(result) !== this.#newest) return result;
    const { passedAt } = this.#world.data!.guardLaws;
    for (const entry of this.#active()) {
      const place = placeOf(entry)!;
      // Matched again, the URL may lead to a parked route, which resumes as it would for any navigation.
      if (!this.#shownAtStart.includes(entry.url)) continue;
      if (from && !place.chain.includes(placeOf(from)!)) continue;
      const expectNew = (time = Infinity, what: string) =>
        this.#expect(time > calledAt, `a reload completed, but ${place.pattern} has its old ${what}`);
      expectNew(answerOf(place, entry.activatedRoute)?.time, 'answer');
      const snapshots = snapshotsOf(place, entry.activatedRoute);
      expectNew(this.#deferrals.find((each) => each.snapshots === snapshots)?.time, 'deferred value');
      if (fresh) expectNew(this.#openedAt.get(entry), 'scope');
      for (const name of guards ? place.guards : [])
        expectNew(passedAt.get(place)?.[name], `${name} verdict`);
    }
    return result;
  }

  /** An update cancels no navigation to another page, and once it has completed it is in the URL. */
  async updateQuery(key: string, value: string | null, start: () => Promise<any>) {
    const { core, current } = this.#world.router;
    const calledAt = (this.#updatedAt[key] = this.now());
    const { underWay } = core;
    const other = underWay && !underWay.isInHook && underWay.to.path !== current.path ? underWay : undefined;
    const updating = start();
    this.#expect(!other?.signal.aborted, 'a query update cancelled a navigation to another page');
    const result = await updating;
    const { to, hops } = this.#navigations.get(result) ?? {};
    if (result.status === 'completed' && !hops.length && this.#updatedAt[key] === calledAt)
      this.#expect(to.query.get(key) === value, `the update ${key}=${value} was lost in ${to.url}`);
    return result;
  }

  /** What holds at any time. */
  check() {
    const { router } = this.#world;
    // A navigation may end on a not-found page above a route whose resolvers it has run.
    const isKept = ({ navigation, scope }: Answer) =>
      navigation.plan.entries.some((each) => each.scope === scope);
    for (const answer of this.#open)
      if (isIn(answer, 'committed') && isKept(answer)) this.#due.set(answer.scope, answer);
    this.#open = this.#open.filter((answer) => isIn(answer, 'running'));

    for (const entry of router.entered) {
      const place = placeOf(entry);
      if (!place) continue;
      this.#expect(!isGone(place), `${place.pattern} is still entered after its removal`);
      if (entry.status === 'entering') continue;
      // A reload is all or nothing: a route has what the last navigation that committed asked for, and no more.
      const answer = answerOf(place, entry.activatedRoute);
      if (answer && !isIn(answer, 'committed'))
        this.#expect(false, `${place.pattern} has an answer from a navigation that did not commit`);
      else if (answer !== this.#due.get(entry.scope))
        this.#expect(false, `${place.pattern} missed the answer of a navigation that committed`);
    }
    this.#checkShown();
    for (const deferral of this.#deferrals) {
      const isEarly = deferral.signal.aborted && this.#isNeeded(deferral);
      this.#expect(!isEarly, `a deferred value of ${deferral.place.pattern} was aborted while in use`);
    }
  }

  /** What holds once the microtasks have run: a deferred value that nobody needs has been aborted. */
  checkEnded() {
    for (const deferral of this.#deferrals) {
      const lingers = !deferral.signal.aborted && !this.#isNeeded(deferral);
      this.#expect(!lingers, `a deferred value of ${deferral.place.pattern} was not aborted`);
    }
    this.#deferrals = this.#deferrals.filter(({ signal }) => !signal.aborted);
  }

  /** The answers on show are for the URL, are no older than those above them, and are the same for all who see them. */
  #checkShown() {
    const { current } = this.#world.router;
    const active = this.#active();
    let newestAbove = 0;
    for (const [depth, entry] of active.entries()) {
      const place = placeOf(entry)!;
      const answer = answerOf(place, entry.activatedRoute);
      if (!answer) continue;
      const expectNotStale = (holds: boolean, why: string) =>
        this.#expect(holds, `${place.pattern} shows a stale answer: ${why}`);
      const followsPage = place.chain.some((each) => each.followsPage);
      expectNotStale(answer.path === fill(place.pattern, current.params), `it is for ${answer.path}`);
      expectNotStale(
        !followsPage || answer.page === current.query.get('page'),
        `it is for page ${answer.page}`,
      );
      expectNotStale(answer.time > newestAbove, 'it is older than one above it');
      newestAbove = answer.time;
      for (const { activatedRoute } of [...active.slice(depth), { activatedRoute: current }])
        expectNotStale(answerOf(place, activatedRoute) === answer, 'its readers disagree');
    }
  }

  #isNeeded(deferral: Deferral) {
    const { place, scope, snapshots } = deferral;
    const entry = this.#world.router.entered.find((each) => each.scope === scope);
    if (!entry || scope.disposed) return false;
    return isIn(deferral, 'running') || snapshotsOf(place, entry.activatedRoute) === snapshots;
  }

  #describe(place: Place, { scope, params, query }): Answer {
    const navigation = this.#world.router.core.underWay;
    const path = fill(place.pattern, params);
    return {
      time: this.now(),
      place,
      scope,
      path,
      page: query.get('page'),
      navigation,
      round: navigation?.round,
    };
  }

  #active(): any[] {
    return this.#world.router.entered.filter((entry) => entry.status === 'active' && placeOf(entry));
  }

  #expect(holds: unknown, what: string) {
    if (!holds) this.#world.violations.push(what);
  }
}
