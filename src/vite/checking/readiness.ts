// Finds the calls that ask, without waiting, for an async binding that cannot be ready then.
import type { KnownBinding } from './bindings.js';
import { type Need, mayAnswer, nameOfNeed } from './needs.js';
import type { Problem } from '../problems.js';
import { type KnownScope, type RouteTree, lineage } from './route-tree.js';
import { tokenKey } from '../model/values.js';

/** Speaks only where it is sure which binding a need gets. */
export class Readiness {
  readonly #tree: RouteTree;
  readonly #boundElsewhere: ReadonlySet<unknown>;

  constructor(tree: RouteTree, boundElsewhere: ReadonlySet<unknown>) {
    this.#tree = tree;
    this.#boundElsewhere = boundElsewhere;
  }

  /** An async factory keeps no instance, so only a `tag` can make a synchronous call succeed. */
  ofFactory(need: Need, scope: KnownScope, chain: () => string[]): Problem | undefined {
    if (!need.isSync || need.hasTag || need.isGuarded) return undefined;
    const { binding } = this.#answerTo(need, scope) ?? {};
    if (binding?.kind !== 'factory' || !binding.isAsync) return undefined;
    const label = nameOfNeed(need);
    return notReady(
      need,
      chain(),
      `${label} is made by an async factory, so it is never ready at once.`,
      `Await scope.getAsync(${label}), or bind it as an async singleton.`,
    );
  }

  /** A scope starts its singletons in one go, so none of its async bindings can finish in between. */
  atOpening(scope: KnownScope): Problem[] {
    const byToken = [...scope.bindings.values()];
    if (!byToken.some((list) => list.some(({ isAsync }) => isAsync))) return [];
    // One that is under a condition may also replace the others of its token.
    const certain = byToken.filter((list) => list.every(({ isCertain }) => isCertain)).flat();
    const problems: Problem[] = [];
    const seen = new Set<KnownBinding>();
    for (const first of certain.filter(({ kind }) => kind === 'singleton')) {
      // Whatever is still being asked for while `first` is made, each with the way to it.
      const making = [{ binding: first, hasArgs: false, chain: [first.label] }];
      for (const { binding: maker, hasArgs, chain } of making) {
        if (seen.has(maker) || maker.mayWait || maker.isKeptAlive) continue;
        seen.add(maker);
        for (const need of maker.needs(hasArgs)) {
          if (!need.isSync || !need.isAtOnce || need.isConditional || need.isGuarded) continue;
          const { binding, home } = this.#answerTo(need, scope) ?? {};
          if (!binding) continue;
          const isOwn = home === scope && !binding.isFromRoot && !binding.isKeptAlive;
          if (!binding.isAsync && (isOwn || binding.isFactory)) {
            const longer = [...chain, binding.label];
            making.push({ binding, hasArgs: binding.isFactory && need.hasArgs, chain: longer });
          } else if (isOwn && !binding.isFactory) problems.push(tooEarly(need, chain, scope));
        }
      }
    }
    return problems;
  }

  /** The binding behind any aliases, and the scope that lists it. */
  #answerTo(
    need: Need,
    from: KnownScope,
    aliases: readonly KnownBinding[] = [],
  ): { binding: KnownBinding; home: KnownScope } | undefined {
    const key = tokenKey(need.token);
    const scopes = lineage(from);
    // What cannot be read may shadow or replace a binding, or be a `mapBinding` that changes its kind.
    const isUnsure = this.#tree.elsewhere.unreadable || scopes.some(({ unreadable }) => unreadable);
    if (isUnsure || this.#boundElsewhere.has(key) || need.name.kind !== 'literal') return undefined;
    for (const home of scopes) {
      const [binding, rival] = home.bindings.get(key)?.filter((each) => mayAnswer(each, need)) ?? [];
      if (!binding) continue;
      if (rival || !binding.isCertain || binding.name.kind !== 'literal') return undefined;
      if (!binding.isAlias) return { binding, home };
      const [target] = aliases.includes(binding) ? [] : binding.needs(false);
      return target && this.#answerTo(target, home, [...aliases, binding]);
    }
    return undefined;
  }
}

function notReady(need: Need, chain: readonly string[], cause: string, fix: string): Problem {
  const neededBy = `needed by: ${[...chain, ...need.via, nameOfNeed(need)].join(' -> ')}`;
  return { code: 'not-ready', place: need.place, lines: [cause, neededBy, fix] };
}

function tooEarly(need: Need, chain: readonly string[], { name }: KnownScope): Problem {
  const [first, label] = [chain[0], nameOfNeed(need)];
  return notReady(
    need,
    chain,
    `${label} is async, and cannot be ready when ${name} opens and makes ${first}.`,
    `Add ${label} to the dependsOn of ${first}.`,
  );
}
