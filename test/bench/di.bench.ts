import { Bind, Scope, inject, token } from 'scopeway/di';
import * as peers from './di-peers.mjs';
import { Api, Cart, Page, Store, closed, descend, isWired } from './di-services.js';
import { type Comparison, type Contender, compare, median } from './harness.js';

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

const lives = () => [life(), ...peers.lives()];

const FIRST_LIVES = 3000;

/** Nanoseconds for each of one contender's first lives. It is called in a page that has run nothing else. */
export async function timeFirstLives(index: number): Promise<number> {
  const contender = lives()[index] as Contender;
  const start = performance.now();
  const done = await contender.run(FIRST_LIVES);
  const time = performance.now() - start;
  if (done !== FIRST_LIVES)
    throw new Error(`${contender.name} did ${done} of ${FIRST_LIVES} lives correctly.`);
  return (time * 1e6) / FIRST_LIVES;
}

/** Loads this module into a new frame, with a text of its own, so that the engine has no compiled code for it. */
async function timeInFreshPage(source: string, index: number): Promise<number> {
  const frame = document.body.appendChild(document.createElement('iframe'));
  const url = URL.createObjectURL(
    new Blob([source, `//${crypto.randomUUID()}`], { type: 'text/javascript' }),
  );
  try {
    const page = frame.contentWindow as unknown as typeof globalThis;
    const copy = (await page.eval(`import('${url}')`)) as { timeFirstLives: typeof timeFirstLives };
    await new Promise((resolve) => setTimeout(resolve, 20));
    return await copy.timeFirstLives(index);
  } finally {
    URL.revokeObjectURL(url);
    frame.remove();
  }
}

/** Like `compare`, but each batch runs in a fresh page, with no warming up. */
export async function compareFirstLives(rounds = 21): Promise<Comparison> {
  const source = await (await fetch(import.meta.url)).text();
  const entries = lives().map(({ name }, index) => ({ name, index, times: [] as number[] }));
  for (let round = 0; round < rounds; round++) {
    const first = round % entries.length;
    for (const { index, times } of [...entries.slice(first), ...entries.slice(0, first)]) {
      times.push(await timeInFreshPage(source, index));
    }
  }
  const baseline = entries[0]?.times ?? [];
  const rows = entries.map(({ name, times }) => ({
    name,
    median: median(times),
    ratio: median(times.map((time, round) => time / (baseline[round] as number))),
  }));
  return { title: `A scope's life: the first ${FIRST_LIVES} in a fresh page`, rows };
}

export const compareWarmLives = () => compare("A scope's life: open, three services, dispose", lives());

export default async function (): Promise<Comparison[]> {
  // Lives come first, so that no lookup is timed on code that has only ever seen one token.
  return [
    await compareWarmLives(),
    await compareFirstLives(),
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
