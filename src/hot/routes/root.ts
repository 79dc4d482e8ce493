import { toBindings } from '../../di/bind.js';
import type { Bindings } from '../../di/binding.js';
import { isObject } from '../../di/records.js';
import { allSlots } from '../../di/registry.js';
import { removeSlots } from '../../di/removal.js';
import type { Scope } from '../../di/scope.js';
import { labelOf } from '../../di/token.js';
import type { RouterOptions } from '../../router/navigation/options.js';
import { currentValue } from '../code/settings.js';
import { isRetired } from '../code/succession.js';
import type { HotUpdate } from '../report.js';
import { Unsound } from '../unsound.js';
import { flatten, isSame } from './compare.js';
import { injectors, openScopes } from './instances.js';
import { type Followed, type Making, makings, routers } from './routers.js';

const SWAPPABLE = ['routes', 'bindings', 'canActivate', 'pending', 'error', 'notFound'] as const;

/** The options that each router was given in the app's own words, before any `createRouter` added to them. */
const given = new WeakMap<Followed, object>();

/** Brings a router's options up to date, and with them the bindings of its root. The table comes later. */
export async function updateOptions(router: Followed, update: HotUpdate): Promise<void> {
  const { core, settings } = router;
  const next: Partial<RouterOptions> = {};
  if (settings.options) {
    const before = (given.get(router) ?? settings.options.value) as Record<string, unknown>;
    const after = currentValue(settings.options) as Record<string, unknown>;
    given.set(router, before);
    for (const name of Object.keys({ ...before, ...after })) {
      if ((SWAPPABLE as readonly string[]).includes(name)) Object.assign(next, { [name]: after[name] });
      else if (!isSame(before[name], after[name]))
        throw new Unsound(`the router's option ${name} has changed.`);
    }
    given.set(router, after);
  }
  for (const name of ['routes', 'bindings'] as const) {
    const setting = settings[name];
    if (setting) Object.assign(next, { [name]: currentValue(setting) });
  }
  const closing = 'bindings' in next ? rebind(router, next.bindings ?? [], update) : undefined;
  Object.assign(core.options, next);
  await closing;
  if (update.rebound.length || router.owesMatch) await core.rootScope.allReady({ retry: true });
}

/** Replaces the bindings that differ, and those whose instances hold an instance of one. */
function rebind({ core }: Followed, bindings: Bindings, update: HotUpdate): Promise<void> | undefined {
  const root = core.rootScope;
  const [before, after] = [core.options.bindings ?? [], bindings].map(flatten);
  if (isSame(before, after)) return undefined;
  const next = toBindings(bindings);
  const of = (list: typeof before, token: unknown) => list?.filter((each) => each.token === token);
  const listed = new Set<unknown>([...(before ?? []), ...next].map(({ token }) => token));
  const tokens = new Set([...listed].filter((token) => !isSame(of(before, token), of(after, token))));
  for (const token of tokens)
    for (const each of (isObject(token) && injectors.get(token)) || []) tokens.add(each);
  checkHolders(root, tokens, listed);

  const slots = allSlots(root).filter(({ binding }) => tokens.has(binding.token));
  const added = next.filter(({ token }) => tokens.has(token));
  // Routes may hold anything that the root has made, and nothing of what it has not.
  const isUsed = slots.some(({ cell, binding }) => cell ?? binding.kind !== 'lazySingleton');
  for (const each of isUsed ? routers : []) {
    for (const entry of each.core.tree.root.below())
      if (isBelow(entry.scope, root)) (makings.get(entry) as Making).isOutdated = true;
  }
  // Before the new ones start, so that two never hold the same connection or storage at once.
  const closing = removeSlots(root, slots).catch(root.report);
  Object.assign(core.options, { bindings: next.filter((each) => !added.includes(each)) });
  root.register(added);
  update.rebound.push(...added.map(({ token, name }) => labelOf(token, name)));
  return closing;
}

const isBelow = (scope: Scope | undefined, root: Scope): boolean =>
  !!scope && (scope === root || isBelow(scope.parent, root));

/** Throws if an instance that no list of bindings can make again has injected one that is to go. */
function checkHolders(root: Scope, tokens: Set<unknown>, listed: Set<unknown>): void {
  const entries = [...routers].flatMap(({ core }) => core.tree.root.below());
  for (const scope of openScopes.keys()) {
    if (!isBelow(scope, root) || entries.some((entry) => isBelow(scope, entry.scope))) continue;
    for (const { binding, cell } of allSlots(scope)) {
      const { token, keepAlive, kind } = binding;
      const isRemade =
        scope === root ? listed.has(token) || keepAlive : kind === 'shared' && isRetired(token);
      if (cell && tokens.has(token) && !isRemade)
        throw new Unsound(
          `${labelOf(token)} in the scope ${scope.name} uses an edited binding, and no route made it.`,
        );
    }
  }
}
