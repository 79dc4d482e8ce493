import type { KnownBinding } from './bindings.js';
import type { App } from '../model/app.js';
import { duplicateBindings, duplicateRoutes } from './duplicates.js';
import { whyNotGenerated } from './left-out.js';
import { type Need, isAsk, mayAnswer, nameOfNeed } from './needs.js';
import { type Doubt, type Problem, describePlace } from '../problems.js';
import { Readiness } from './readiness.js';
import { type KnownScope, type RouteTree, lineage, rootOf } from './route-tree.js';
import type { Place } from '../reading/summary.js';
import { QUERY_CLIENT, isBuiltIn, tokenKey } from '../model/values.js';

/** What the wiring check found. */
export interface Findings {
  readonly problems: readonly Problem[];
  readonly doubts: readonly Doubt[];
  /** How many places that ask for a token were shown to get one, on every route that reaches them. */
  readonly proven: number;
}

/** One link of a chain of dependencies. */
interface Step {
  readonly label: string;
  /** The scope that it resolves from. */
  readonly scope: KnownScope;
  /** For an alias, the scope that asked, which is where a factory behind it resolves from. */
  readonly asker?: KnownScope | undefined;
  readonly binding?: KnownBinding;
  readonly from?: Step;
  /** The need that led here. */
  readonly need?: Need;
  /** Whatever made the step before is sure to make this one too. */
  readonly isSure: boolean;
  /** Its code may never run in this scope. */
  readonly isDoubtful: boolean;
  readonly depth: number;
}

/** Deeper chains are taken up again later, so that they cannot overflow the stack. */
const MAX_DEPTH = 500;

const firstStep = (label: string, scope: KnownScope, binding?: KnownBinding): Step => ({
  label,
  scope,
  binding,
  isSure: false,
  isDoubtful: !!binding && !binding.isCertain,
  depth: 0,
});

function chainOf(last: Step): Step[] {
  const steps = [];
  for (let step: Step | undefined = last; step; step = step.from) steps.push(step);
  return steps.reverse();
}

const spell = (steps: readonly Step[]) => steps.flatMap(({ need, label }) => [...(need?.via ?? []), label]);

const answers = (binding: KnownBinding, need: Need) =>
  binding.isCertain &&
  binding.name.kind === 'literal' &&
  need.name.kind === 'literal' &&
  mayAnswer(binding, need);

/** Proves, for each route and each singleton, that what it asks for is bound. */
export class WiringCheck {
  readonly #tree: RouteTree;
  readonly #app: App;
  readonly #problems = new Map<Place, Problem>();
  readonly #doubts = new Map<Place, string>();
  readonly #proven = new Set<Place>();
  readonly #seen = new Set<Place>();
  readonly #boundIn = new Map<unknown, KnownScope[]>();
  readonly #boundElsewhere: Set<unknown>;
  readonly #readiness: Readiness;
  readonly #visited = new Map<KnownBinding, Map<KnownScope, Set<string>>>();
  readonly #active = new Map<KnownBinding, Step[]>();
  readonly #postponed: Step[] = [];

  constructor(app: App, tree: RouteTree) {
    this.#tree = tree;
    this.#app = app;
    this.#boundElsewhere = new Set(tree.elsewhere.bindings.map(({ token }) => tokenKey(token)));
    this.#readiness = new Readiness(tree, this.#boundElsewhere);
    for (const scope of tree.scopes) {
      for (const key of [...scope.bindings.keys(), ...scope.inOtherEnv]) {
        const scopes = this.#boundIn.get(key) ?? [];
        this.#boundIn.set(key, scopes);
        scopes.push(scope);
      }
    }
  }

  run(): Findings {
    const { files, evaluator, settings } = this.#app;
    for (const { label, scope, needs } of this.#tree.askers) {
      for (const need of needs) this.#resolve(need, firstStep(label, scope));
    }
    // A singleton that nothing is seen to ask for is made all the same when something does.
    for (const scope of this.#tree.scopes) {
      for (const binding of [...scope.bindings.values()].flat()) {
        if (!binding.isFactory)
          this.#postponed.push(firstStep(binding.label, homeOf(binding, scope), binding));
      }
    }
    for (const step of this.#postponed) this.#visit(step);
    for (const scope of this.#tree.scopes) {
      for (const problem of this.#readiness.atOpening(scope)) this.#problems.set(problem.place, problem);
    }

    const unreached = files.flatMap(({ calls }) =>
      calls.filter((call) => !this.#seen.has(call) && isAsk(evaluator, call)),
    );
    for (const call of unreached) {
      // Scopeway's own tokens are there wherever the code runs.
      if (isBuiltIn(evaluator.argsOf(call)[0])) this.#proven.add(call);
      else this.#doubts.set(call, 'No route or singleton is seen to run this.');
    }
    const doubts = [...this.#doubts].flatMap(([place, reason]) =>
      this.#problems.has(place) ? [] : { place, reason },
    );
    return {
      problems: [
        ...duplicateRoutes(this.#tree.pages, settings.root),
        ...duplicateBindings(this.#tree.strictRoots),
        ...this.#problems.values(),
      ],
      doubts: [...this.#tree.doubts, ...doubts],
      proven: [...this.#proven].filter((place) => !this.#doubts.has(place) && !this.#problems.has(place))
        .length,
    };
  }

  #visit(step: Step): void {
    const { binding, scope, need, isDoubtful } = step as Step & { binding: KnownBinding };
    const hasArgs = binding.isFactory && !!need?.hasArgs;
    const scopes = this.#visited.get(binding) ?? new Map<KnownScope, Set<string>>();
    const ways = scopes.get(step.asker ?? scope) ?? new Set();
    const way = `${hasArgs} ${isDoubtful} ${binding.isFactory && need?.isGuarded}`;
    if (ways.has(way)) return;
    this.#visited.set(binding, scopes.set(step.asker ?? scope, ways.add(way)));
    const active = this.#active.get(binding) ?? [];
    this.#active.set(binding, [...active, step]);
    for (const each of binding.needs(hasArgs)) {
      this.#resolve(binding.isFactory && need?.isGuarded ? { ...each, isGuarded: true } : each, step);
    }
    this.#active.set(binding, active);
  }

  #resolve(need: Need, from: Step): void {
    const { token, place } = need;
    const key = tokenKey(token);
    this.#seen.add(place);
    if (isBuiltIn(token)) return void this.#proven.add(place);
    if (key === undefined) return this.#doubt(need, 'The token cannot be read.');

    let mayBeShadowed = this.#boundElsewhere.has(key) || !!this.#tree.elsewhere.unreadable;
    let isPossible = false;
    for (const scope of lineage(from.scope)) {
      for (const binding of scope.bindings.get(key)?.toReversed() ?? []) {
        if (!mayAnswer(binding, need)) continue;
        const isAnswer = answers(binding, need);
        this.#enter(
          binding,
          scope,
          need,
          from,
          isAnswer && !isPossible && (!mayBeShadowed || scope === from.scope),
        );
        if (isAnswer && (binding.isAsync || binding.isAlias)) this.#checkReady(need, from);
        if (isAnswer) return void this.#proven.add(place);
        isPossible = true;
      }
      mayBeShadowed ||= !!scope.unreadable;
    }
    const excuse = isPossible ? 'It is bound only under a condition.' : this.#excuse(need, from, key);
    if (excuse) this.#doubt(need, `${nameOfNeed(need)}: ${excuse}`);
    else if (!need.isOptional && !this.#problems.has(place))
      this.#problems.set(place, this.#unbound(need, from, key));
  }

  #checkReady(need: Need, from: Step): void {
    // Code that may not run here may be meant for another route's binding of the token.
    const isMeant = !need.isConditional || this.#boundIn.get(tokenKey(need.token))?.length === 1;
    if (from.isDoubtful || !isMeant) return;
    const problem = this.#readiness.ofFactory(need, from.scope, () => spell(chainOf(from)));
    if (problem) this.#problems.set(need.place, problem);
  }

  #doubt({ place, isOptional }: Need, reason: string): void {
    if (!isOptional && !this.#doubts.has(place)) this.#doubts.set(place, reason);
  }

  #enter(binding: KnownBinding, listedIn: KnownScope, need: Need, from: Step, isTheOne: boolean): void {
    const asker = from.binding?.isAlias ? from.asker : from.scope;
    const scope = binding.isFactory ? asker : homeOf(binding, listedIn);
    if (!scope) return;
    const isSure = isTheOne && !from.isDoubtful && !need.isConditional && !need.isGuarded && !need.isLate;
    // A singleton's needs are the same whoever asks for it. A factory's count only where it is really asked for.
    const isDoubtful = binding.isFactory
      ? !isTheOne || from.isDoubtful || need.isConditional
      : !binding.isCertain;
    const step = {
      label: binding.label,
      scope,
      asker: binding.isAlias ? asker : undefined,
      binding,
      from,
      need,
      isSure,
      isDoubtful,
      depth: from.depth + 1,
    };
    const earlier = isSure && this.#active.get(binding)?.find((each) => each.scope === scope);
    if (earlier) this.#reportCycle(earlier, step, need);
    // Only sure steps are active together, so that whichever meets itself again is in a cycle.
    else if (isSure && step.depth < MAX_DEPTH) this.#visit(step);
    else this.#postponed.push({ ...step, depth: 0 });
  }

  #reportCycle(first: Step, last: Step, { place }: Need): void {
    const steps = chainOf(last);
    const lines = [
      `These need each other: ${steps
        .slice(steps.indexOf(first))
        .map(({ label }) => label)
        .join(' -> ')}.`,
      'Move what they share into a third binding, or let one get the other when it is used.',
    ];
    this.#problems.set(place, { code: 'circular-dependency', place, lines });
  }

  /** Why a token that no scope on the path lists may be there all the same, or never be asked for. */
  #excuse(need: Need, { scope, isDoubtful }: Step, key: unknown): string | undefined {
    if (need.token.kind === 'foreign' || need.token.kind === 'global')
      return 'It comes from a package, which may bind it itself.';
    if (this.#boundElsewhere.has(key)) return 'It is bound outside the route table.';
    const unreadable =
      lineage(scope).find((each) => each.unreadable)?.unreadable ?? this.#tree.elsewhere.unreadable;
    if (unreadable)
      return `The bindings at ${describePlace(unreadable, this.#app.settings.root)} cannot be read.`;
    if (need.isGuarded) return 'The code may be prepared for its absence.';
    if (!this.#boundIn.has(key) && !isDoubtful) return undefined;
    if (need.isConditional || isDoubtful)
      return `It is not bound for ${scope.name}, but may never be asked for there.`;
    const isOuter = scope.isNested && this.#boundIn.get(key)?.some((each) => rootOf(each) !== rootOf(scope));
    return isOuter ? 'It is bound for another router, which this one may hang from.' : undefined;
  }

  #unbound(need: Need, from: Step, key: unknown): Problem {
    const { place } = need;
    const label = nameOfNeed(need);
    const steps = chainOf(from);
    const chain = `needed by: ${[...spell(steps), ...need.via, label].join(' -> ')}`;
    const searched = lineage(from.scope);
    const binders = (this.#boundIn.get(key) ?? []).filter((scope) =>
      scope.bindings.get(key)?.some((each) => mayAnswer(each, need)),
    );
    const holder = steps.findLast(
      ({ binding, scope }) => binding && !binding.isFactory && scope === from.scope,
    );
    const inner = holder && binders.find((scope) => lineage(scope).includes(from.scope));
    if (holder && inner) {
      const lines = [
        `${holder.label} lives in ${from.scope.name}, but needs ${label}, which lives only as long as ${inner.name}.`,
        chain,
        `Bind ${holder.label} in ${inner.name}, make it a factory, or bind ${label} in ${from.scope.name}.`,
      ];
      return { code: 'captive-dependency', place, lines };
    }
    const isForOtherEnv = searched.some((scope) => scope.inOtherEnv.has(key));
    const why = whyNotGenerated(this.#app, need.token);
    const addition = key === tokenKey(QUERY_CLIENT) ? 'bindQueryClient()' : label;
    const lines = [
      `Nothing binds ${label}.`,
      chain,
      `searched:  ${searched.map(({ name }) => name).join(' -> ')}`,
      ...(binders.length
        ? [
            `bound in:  ${binders
              .slice(0, 5)
              .map(({ name }) => name)
              .join(', ')}`,
          ]
        : []),
      ...(why ? [why] : []),
      isForOtherEnv
        ? `It is bound only for another environment. Set env, or add a binding for this one.`
        : `Add ${addition} to the bindings of one of the searched scopes.`,
    ];
    return { code: 'missing-binding', place, lines };
  }
}

const homeOf = ({ isFromRoot }: KnownBinding, scope: KnownScope): KnownScope =>
  isFromRoot ? rootOf(scope) : scope;
