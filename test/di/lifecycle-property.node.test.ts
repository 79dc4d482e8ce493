import assert from 'node:assert/strict';
import { it } from 'node:test';
import fc from 'fast-check';
import { Bind, Scope, ScopewayError } from 'scopeway/di';
import { deferred, flush, reportedDuring } from '../support/async.js';
import { manyTokens } from './support.js';

const KEYS = manyTokens(5);
const KINDS = Object.keys(Bind).filter((kind) => kind !== 'value');
const key = fc.nat(KEYS.length - 1);
const sometimes = <Value>(...values: Value[]) =>
  fc.oneof({ weight: 4, arbitrary: fc.constant(undefined) }, fc.constantFrom(...values));

const recipe = fc.record({
  key,
  kind: fc.constantFrom(...KINDS),
  // Mostly tokens below its own, so that most graphs have no cycle.
  needs: fc.array(fc.nat(), { maxLength: 2 }),
  anyNeed: sometimes(0, 1, 2, 3, 4),
  usesDependsOn: fc.boolean(),
  keepAlive: sometimes(true),
  passesOn: sometimes(true),
  fault: sometimes('make', 'onInit', 'dispose', 'dispose later'),
  closesSlowly: fc.boolean(),
});
const recipes = fc.uniqueArray(recipe, { selector: (each) => each.key, maxLength: KEYS.length });
const operation = fc.record({
  type: fc.constantFrom(
    'child',
    'get',
    'get',
    'getAsync',
    'getAsync',
    'register',
    'dispose',
    'release',
    'release',
  ),
  pick: fc.nat(),
  key,
  tag: sometimes(1, 2),
  recipes,
  pause: fc.boolean(),
});
const removal = fc.record({
  type: fc.constantFrom('reset', 'unregister', 'clear'),
  pick: fc.nat(),
  key,
  pause: fc.boolean(),
});
const rootRecipes = fc.tuple(...KEYS.map((_, index) => recipe.map((each) => ({ ...each, key: index }))));

class Fault extends Error {}

/** Plays one random history, then checks what became of every instance. Returns how many needs it checked. */
async function play(first, operations, { checksOrder }) {
  const made: any[] = [];
  const gates: (() => void)[] = [];
  const outcomes: Promise<unknown>[] = [];
  const seen: unknown[] = [];
  const thrownByDisposers: Fault[] = [];
  let clock = 0;

  function gate() {
    const { promise, resolve } = deferred();
    gates.push(resolve);
    return promise;
  }

  function instanceFor({ fault, closesSlowly, passesOn }, needs, scope) {
    if (fault === 'make') throw new Fault();
    if (passesOn && needs[0]) return needs[0];
    const end = (fails) => {
      instance.closedAt = ++clock;
      if (fails) throw thrownByDisposers[thrownByDisposers.push(new Fault()) - 1];
    };
    const instance = {
      needs,
      // The contract lets a scope close without waiting for this one.
      isLate: scope.disposed,
      inits: 0,
      disposals: 0,
      closingAt: 0,
      closedAt: 0,
      onInit() {
        instance.inits++;
        if (fault === 'onInit') throw new Fault();
      },
      dispose() {
        instance.disposals++;
        instance.closingAt = ++clock;
        if (fault === 'dispose later') return gate().then(() => end(true));
        return closesSlowly && !fault ? gate().then(() => end(false)) : end(fault === 'dispose');
      },
    };
    made.push(instance);
    return instance;
  }

  function bind(spec) {
    const lower = spec.key ? spec.needs.map((need) => need % spec.key) : [];
    const needs = [...lower, ...(spec.anyNeed === undefined ? [] : [spec.anyNeed])].map(
      (index) => KEYS[index],
    );
    if (spec.kind === 'alias') return Bind.alias(KEYS[spec.key], needs[0] ?? KEYS[0]);
    const now = (scope) =>
      instanceFor(
        spec,
        needs.map((need) => scope.get(need)),
        scope,
      );
    const later = async (scope) => {
      const got = await Promise.all(needs.map((need) => scope.getAsync(need)));
      await gate();
      // Its arrival is a microtask away, so nothing else happens between the two.
      return instanceFor(spec, got, scope);
    };
    return Bind[spec.kind](KEYS[spec.key], spec.kind.endsWith('Async') ? later : now, {
      dependsOn: spec.usesDependsOn ? needs : undefined,
      keepAlive: /singleton/i.test(spec.kind) && spec.keepAlive,
    });
  }

  const root = new Scope({ bindings: first.map(bind), disposeTimeout: Infinity, ifPresent: 'skip' });
  const scopes = [root];
  const actions = {
    child: (scope, step) => scopes.push(scope.child({ bindings: step.recipes.map(bind) })),
    register: (scope, step) => scope.register(step.recipes.map(bind)),
    dispose: (scope) => scope !== root && scope.dispose(),
    release: (_, step) => gates.splice(step.pick % (gates.length || 1), 1)[0]?.(),
    get: (scope, step) => scope.get(KEYS[step.key], { tag: step.tag }),
    getAsync: (scope, step) => scope.getAsync(KEYS[step.key], { tag: step.tag }),
    reset: (scope, step) => scope.reset(KEYS[step.key]),
    unregister: (scope, step) => scope.unregister(KEYS[step.key]),
    clear: (scope) => scope.clear(),
  };
  const attempt = (action) => outcomes.push((async () => action())().catch((error) => seen.push(error)));

  const reported = await reportedDuring(async () => {
    for (const step of operations) {
      attempt(() => actions[step.type](scopes[step.pick % scopes.length], step));
      if (step.pause) await flush();
    }
    await flush();
    attempt(() => root.dispose());
    do {
      gates.shift()?.();
      await flush();
    } while (gates.length);
  });
  const hangs = await Promise.race([Promise.all(outcomes).then(() => false), flush().then(() => true)]);
  assert.equal(hangs, false, 'every promise settles');

  const errors = [...seen, ...reported].flatMap((error) =>
    error instanceof AggregateError ? error.errors : error,
  );
  for (const error of errors) assert.ok(error instanceof Fault || error instanceof ScopewayError, error);
  for (const fault of thrownByDisposers) assert.ok(errors.includes(fault), "no disposer's error is lost");
  assert.ok(scopes.every((scope) => scope.disposed && !scope.children.length));
  for (const { disposals, inits } of made) assert.deepEqual([disposals, inits <= 1], [1, true]);
  const edges = checksOrder
    ? made.filter((each) => !each.isLate).flatMap((each) => each.needs.map((need) => [each, need]))
    : [];
  for (const [dependent, need] of edges)
    assert.ok(dependent.closedAt < need.closingAt, 'dependents close first');
  return { made: made.length, edges: edges.length };
}

async function check(operations, options) {
  const totals = { made: 0, edges: 0 };
  const history = fc.array(operations, { minLength: 5, maxLength: 40, size: 'max' });
  const property = fc.asyncProperty(rootRecipes, history, async (first, steps) => {
    const { made, edges } = await play(first, steps, options);
    totals.made += made;
    totals.edges += edges;
  });
  await fc.assert(property, {
    seed: Number(process.env.SEED ?? 1),
    numRuns: Number(process.env.RUNS ?? 500),
  });
  return totals;
}

// Failed singletons that no operation asks about are logged.
console.error = () => undefined;

it('disposes everything made exactly once, dependents first, in random trees with faults', async () => {
  const { edges } = await check(operation, { checksOrder: true });
  assert.ok(edges > 500, `only ${edges} dependencies were checked`);
});

// Removing an instance closes it under its dependents, as asked, so the order is not checked here.
it('disposes everything made exactly once when bindings are also reset and removed', async () => {
  const { made } = await check(fc.oneof({ weight: 4, arbitrary: operation }, removal), {
    checksOrder: false,
  });
  assert.ok(made > 500, `only ${made} instances were made`);
});
