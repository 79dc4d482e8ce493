import assert from 'node:assert/strict';
import { it } from 'node:test';
import { setTimeout as sleep } from 'node:timers/promises';
import { html } from 'lit';
import {
  ActivatedRoute,
  Bind,
  Cubit,
  Reply,
  Router,
  Scope,
  ValueNotifier,
  WatchingElement,
  deferred,
  dispatchState,
  inject,
  locator,
  observeBlocs,
  routeLink,
  token,
  transfer,
} from 'scopeway';
import { Command } from 'scopeway/commands';
import { bindQueryClient, resolveQuery } from 'scopeway/query';
import { never, serve } from './support.js';

/** An app that puts its user's name in every place where a request keeps state. `pause` may be slow, or fail. */
function makeApp(pause: (user: string) => Promise<unknown>, onMade: (instance: Owned) => void = () => {}) {
  const userOf = () => inject(Request).headers.get('user')!;
  class Instance {
    user = userOf();
    closings = 0;
    constructor() {
      onMade(this);
    }
    close() {
      this.closings++;
    }
  }
  const [Shared, Kept, Pushed, Provided, Made] = ['shared', 'kept', 'pushed', 'provided', 'made'].map(
    (name) => token<Instance>(name),
  );
  const make = () => new Instance();

  /** What the request's observers, hooks and dispatcher have heard. */
  class Heard extends Array<string> {}
  class Profile extends Cubit<string> {
    told: string[] = [];
    constructor() {
      super('');
    }
    set(name: string) {
      this.emit(name);
    }
  }
  /** Every page watches it, and it outlives them all. */
  const Banner = token<ValueNotifier<string>>('banner');

  class Page extends WatchingElement {
    #route = inject(ActivatedRoute);
    #heard = inject(Heard);
    #stray?: Profile;
    async onInit(scope: Scope) {
      const user = userOf();
      const command = Command.createAsync(async (name: string) => name);
      await transfer('user', () => pause(user).then(() => user));
      scope.get(Profile).set(user);
      // Made in no scope, so nothing can tell whose it is.
      this.#stray = scope.own(new Profile());
      this.#stray.set(user);
      await command.runAsync(user);
      await pause(user);
    }
    render() {
      const users = [Shared, Kept, Pushed, Made].map((each) => this.get(each).user);
      const { mine, cached } = this.#route.data;
      return html`${this.watch(Banner)} ${[...users, mine, cached, this.watch(Profile)].join(' ')} heard
        ${this.#heard.join(' ')} told ${[...this.get(Profile).told, ...this.#stray!.told].join(' ')}
        <a ${routeLink('/page', { query: { mine: mine as string } })}></a>
        <scope-provider .bindings=${[Bind.singleton(Provided, make)]}></scope-provider>`;
    }
  }

  const parent = new Scope({
    bindings: [Bind.value(Banner, new ValueNotifier('Sale')), Bind.factory(Made, make)],
  });
  const app = serve({
    parent,
    timeout: Infinity,
    bindings: [Heard, bindQueryClient()],
    async canActivate() {
      const [user, { locator }] = [userOf(), inject(Router)];
      if (locator.hasScope('session')) return;
      inject(Reply).headers.set('user', user);
      await locator.pushScope({
        name: 'session',
        bindings: [Bind.singleton(Pushed, make)],
        onInit: () => pause(user),
      });
    },
    routes: [
      {
        bindings: [
          Bind.shared(Shared, make),
          Bind.singleton(Kept, make, { keepAlive: true }),
          Bind.singleton(Profile),
        ],
        onInit() {
          const heard = inject(Heard);
          observeBlocs({ onChange: (_, { next }) => void heard.push(next as string) });
          Command.hooks.beforeRun((_, param) => void heard.push(param as string));
          dispatchState(new ValueNotifier(userOf()), (bloc: Profile, user) => bloc.told.push(user));
        },
        children: [
          {
            path: 'page',
            component: Page,
            title: userOf,
            head: () => ({ meta: [{ name: 'author', content: userOf() }] }),
            resolve: {
              mine: () => (
                inject(Shared),
                Promise.resolve(userOf()).then((user) => pause(user).then(() => user))
              ),
              cached: resolveQuery(() => ({ queryKey: ['me'], queryFn: userOf })),
              later: deferred(never),
            },
          },
        ],
      },
    ],
  });
  return { ...app, parent };
}

interface Owned {
  user: string;
  closings: number;
}

it('keeps 1,000 interleaved requests apart, through delays, failures and disconnects, and closes each instance once', async () => {
  let seed = 15;
  const random = () => (seed = (seed * 48271) % 2147483647) / 2147483647;
  const clients = new Map<string, AbortController>();
  const instances: Owned[] = [];
  async function pause(user: string) {
    const [delay, fate] = [random() * 20, random()];
    await sleep(delay);
    if (fate < 0.04) throw new Error(`failure of ${user}`);
    if (fate < 0.08) clients.get(user)!.abort();
  }
  const { get, errors, parent } = makeApp(pause, (instance) => instances.push(instance));

  const answers = await Promise.all(
    Array.from({ length: 1000 }, async (_, index) => {
      const user = `user${index}x`;
      clients.set(user, new AbortController());
      await sleep(random() * 50);
      return { user, ...(await get('/page', { headers: { user }, signal: clients.get(user)!.signal })) };
    }),
  );

  for (const { user, status, headers, body, text } of answers) {
    const names = new Set(`${body} ${headers.get('user')}`.match(/user\d+x/g));
    assert.deepEqual([...names], [user]);
    if (status === 200) assert.equal(text, `Sale ${`${user} `.repeat(7)}heard ${user} ${user} told ${user}`);
  }
  const count = (wanted: number) => answers.filter(({ status }) => status === wanted).length;
  assert.ok(count(200) > 500 && count(500) > 50 && count(499) > 50, String(errors[0]));
  assert.equal(count(200) + count(500) + count(499), 1000);
  assert.ok(instances.length >= count(200) * 5);
  assert.deepEqual(
    instances.filter(({ closings }) => closings !== 1),
    [],
  );
  assert.deepEqual(
    errors.filter(({ message }) => !message.startsWith('failure of')),
    [],
  );
  assert.deepEqual([parent.children, locator.root.children], [[], []]);
});

it('needs no more memory after 10,000 requests than after 1,000', async () => {
  let calls = 0;
  let client: AbortController;
  async function pause() {
    if (++calls % 23 === 0) throw new Error('failure');
    if (calls % 29 === 0) client.abort();
  }
  const { get, errors } = makeApp(pause);
  async function heapAfter(count: number) {
    for (let index = 0; index < count; index++) {
      client = new AbortController();
      await get(index % 10 ? `/page?${index}` : `/none/${index}`, {
        headers: { user: `user${index}` },
        signal: client.signal,
      });
      errors.length = 0;
    }
    // Weak references are cleared, and finalisers run, only between tasks.
    for (let round = 0; round < 4; round++) await sleep(10).then(() => gc!());
    return process.memoryUsage().heapUsed;
  }
  assert.equal((await get('/page', { headers: { user: 'first' } })).status, 200);
  const before = await heapAfter(1000);
  const growth = (await heapAfter(9000)) - before;
  // A request that stayed would hold over 10 kB. Compiled code accounts for some growth.
  assert.ok(growth / 9000 < 150, `${growth} bytes more`);
});
