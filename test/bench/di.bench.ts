import { Bind, Scope, inject, token } from 'scopeway/di';
import * as peers from './di-peers.mjs';
import { Api, Cart, Page, Store, closed, descend, isWired } from './di-services.js';
import { type Comparison, type Contender, compare } from './harness.js';

/** Gets a root singleton from `depth` scopes down, after `others` more bindings have been looked up there. */
function lookup(name: string, depth: number, others = 0): Contender {
  const tokens = Array.from({ length: others }, (_, index) => token<number>(`Other${index}`));
  const root = new Scope({ bindings: [Api, tokens.map((each, index) => Bind.value(each, index))] });
  const scope = descend(root, depth, (parent) => parent.child());
  for (const each of tokens) scope.get(each);
  return {
    name,
    run(count, api = scope.get(Api), hits = 0) {
      while (count--) if (scope.get(Api) === api) hits++;
      return api instanceof Api ? hits : 0;
    },
  };
}

function life(): Contender {
  const root = new Scope({ bindings: [Api] });
  const bindings = [
    Bind.lazySingleton(Store, () => new Store(inject(Api))),
    Bind.lazySingleton(Cart, () => new Cart(inject(Store))),
    Bind.lazySingleton(Page, () => new Page(inject(Cart))),
  ];
  return {
    name: 'Scopeway',
    async run(count, hits = 0) {
      while (count--) {
        const before = closed.count;
        const scope = root.child({ bindings });
        const page = scope.get(Page);
        await scope.dispose();
        if (isWired(page, before)) hits++;
      }
      return hits;
    },
  };
}

export default async function (): Promise<Comparison[]> {
  // Lives come first, so that no lookup is timed on code that has only ever seen one token.
  return [
    await compare("A scope's life: open, three services, dispose", [life(), ...peers.lives()]),
    await compare('Lookup from five scopes down', [lookup('Scopeway', 5), ...peers.lookups(5)]),
    await compare(
      'Lookup by depth',
      [0, 5, 50, 500].map((depth) => lookup(`${depth} scopes down`, depth)),
    ),
    await compare(
      'Lookup by number of bindings',
      [10, 1000, 100_000].map((count) => lookup(`${count} bindings`, 5, count - 1)),
    ),
  ];
}
