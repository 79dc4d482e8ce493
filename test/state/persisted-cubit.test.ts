import { expect } from '@open-wc/testing';
import { Bind, Scope, token } from 'scopeway/di';
import { PersistedCubit } from 'scopeway/state';
import { collect } from 'scopeway/testing';
import { deferred, errorOf, flush, reportedDuring } from '../support/async.js';
import { isWebKit } from '../support/engine.js';

let key: string;
let errors: any[];
let scope: Scope;

const stored = (state, version = 2) => JSON.stringify({ scopewayState: 1, version, state });
const codes = () => errors.map(({ code }) => code);
const open = (options = {}, initial: unknown = 'initial') =>
  scope.run(() => scope.own(new PersistedCubit<any>(initial, { key, version: 2, ...options })));

/** The `localStorage` of another document, whose writes reach this one as real `storage` events. */
function otherDocument() {
  const frame = document.body.appendChild(document.createElement('iframe'));
  scope.own(() => frame.remove());
  return frame.contentWindow!.localStorage;
}

function nextStorageEvent() {
  const heard = deferred();
  addEventListener('storage', (event) => event.key === key && heard.resolve(), { signal: scope.signal });
  return heard.promise;
}

/** Fills the real storage until it takes no further character. Returns the function that frees it. */
function fillStorage(storage: Storage) {
  let count = 0;
  for (let size = 2 ** 20; size >= 1;) {
    try {
      storage.setItem(`${count}`, 'x'.repeat(size));
      count++;
    } catch {
      size /= 2;
    }
  }
  return () => Array.from({ length: count }, (_, index) => storage.removeItem(`${index}`));
}

describe('PersistedCubit', () => {
  beforeEach(() => {
    key = `persisted ${crypto.randomUUID()}`;
    errors = [];
    scope = new Scope({ onError: (error) => errors.push(error) });
  });
  afterEach(async () => {
    await scope.dispose();
    localStorage.removeItem(key);
  });

  it('stores nothing until it changes, then each change in the documented format', () => {
    const cubit = open();
    expect([cubit.state, localStorage.getItem(key)]).to.eql(['initial', null]);
    cubit.emit({ ids: [1] });
    expect(localStorage.getItem(key)).to.equal('{"scopewayState":1,"version":2,"state":{"ids":[1]}}');
  });

  for (const state of [undefined, null, 0, '', false, '</script>\u2028😀', [{ a: [null] }]]) {
    it(`starts from a stored ${JSON.stringify(state)}`, () => {
      open().emit(state);
      expect([open().state, errors]).to.eql([state, []]);
    });
  }

  it('stores a state that was changed in place, where equals lets it through', () => {
    const cubit = open({ equals: () => false }, []);
    cubit.state.push(1);
    cubit.emit(cubit.state);
    expect(localStorage.getItem(key)).to.equal(stored([1]));
  });

  it('stores the last state when a listener emits and closes', () => {
    const cubit = open();
    cubit.subscribe(() => (cubit.emit('last'), cubit.close()));
    cubit.emit('first');
    expect(localStorage.getItem(key)).to.equal(stored('last'));
  });

  it('migrates an older state, and leaves it stored until the first change', () => {
    localStorage.setItem(key, stored('a', 1));
    const migrate = (state, version) => [state, version];
    open({ migrate }).close();
    expect(localStorage.getItem(key)).to.equal(stored('a', 1));
    const cubit = open({ migrate });
    expect(cubit.state).to.eql(['a', 1]);
    cubit.emit(['b']);
    expect([localStorage.getItem(key), errors]).to.eql([stored(['b']), []]);
  });

  const fails = () => JSON.parse('{');
  for (const [what, text, code, migrate] of [
    ['corrupt content', '\u0000{{', 'stored-state-unreadable'],
    ['an empty text', '', 'stored-state-unreadable'],
    ['truncated content', stored([1, 2, 3]).slice(0, -4), 'stored-state-unreadable'],
    ['foreign content', '{"version":2,"state":"theirs"}', 'stored-state-unreadable'],
    ['a bare null', 'null', 'stored-state-unreadable'],
    ['an envelope without a state', '{"scopewayState":1,"version":2}', 'stored-state-unreadable'],
    ['a newer state', stored('new', 3), 'stored-state-newer'],
    ['a newer envelope', '{"scopewayState":2}', 'stored-state-newer'],
    ['an older state, with no migrate', stored('old', 1), 'migration-failed'],
    ['a state whose migrate throws', stored('old', 1), 'migration-failed', fails],
    ['a state whose migrate returns nothing', stored('old', 1), 'migration-failed', () => undefined],
    ['a state whose migrate is async', stored('old', 1), 'migration-failed', async () => 1],
  ] as const) {
    it(`keeps ${what}, reports ${code} once, and works in memory`, async () => {
      localStorage.setItem(key, text);
      const cubit = open({ migrate });
      expect(cubit.state).to.equal('initial');
      cubit.emit('a');
      cubit.emit('b');
      cubit.close();
      await flush();
      expect([cubit.state, localStorage.getItem(key), codes()]).to.eql(['b', text, [code]]);
      expect(errors[0].message).to.contain(key);
    });
  }

  it('lets a subclass handle what it cannot read, and stores again once that is removed', async () => {
    class Draft extends PersistedCubit<string> {
      #problems: string[] = [];
      onError(error) {
        localStorage.removeItem(key);
        this.emit(`after ${this.#problems.push(error.code)}`);
        return true;
      }
    }
    localStorage.setItem(key, '{');
    const reported = await reportedDuring(() => scope.own(new Draft('', { key, version: 2 })));
    expect([localStorage.getItem(key), reported, errors]).to.eql([stored('after 1'), [], []]);
  });

  it('refuses a state that JSON would not give back, and keeps the last', () => {
    const loop: unknown[] = [];
    loop.push(loop);
    const cubit = open();
    const unfit = [
      new Date(),
      new Map(),
      new (class Row {})(),
      NaN,
      1n,
      () => 1,
      Symbol(),
      [undefined],
      loop,
    ];
    for (const [index, value] of unfit.entries()) {
      cubit.emit(index);
      cubit.emit({ value });
      expect([localStorage.getItem(key), cubit.state.value]).to.eql([stored(index), value]);
    }
    expect(codes()).to.eql(unfit.map(() => 'state-not-storable'));
  });

  it('works in memory while the storage is full, and stores before it closes', () => {
    // Unlike `localStorage`, this one is not shared with the tests that run beside this.
    const storage = sessionStorage;
    const cubit = open({ storage });
    cubit.emit('a');
    const free = fillStorage(storage);
    try {
      cubit.emit('a longer state');
      cubit.emit('a much longer state');
      expect([storage.getItem(key), codes()]).to.eql([stored('a'), ['storage-full']]);
    } finally {
      free();
    }
    cubit.close();
    expect(storage.getItem(key)).to.equal(stored('a much longer state'));
    storage.removeItem(key);
  });

  it('works in memory where even reading localStorage is forbidden', async function () {
    // There the getter below is not called once earlier tests have used the storage.
    if (isWebKit) this.skip();
    const original = Object.getOwnPropertyDescriptor(window, 'localStorage')!;
    const get = () => {
      throw new DOMException('Access is denied.', 'SecurityError');
    };
    Object.defineProperty(window, 'localStorage', { configurable: true, get });
    try {
      const cubit = open();
      cubit.emit('a');
      cubit.close();
      await flush();
      expect([cubit.state, codes(), errors[0].cause.name]).to.eql([
        'a',
        ['storage-unavailable'],
        'SecurityError',
      ]);
    } finally {
      Object.defineProperty(window, 'localStorage', original);
    }
  });

  it('follows another document, without writing back, and starts afresh on a removal', async () => {
    const other = otherDocument();
    const states = collect(open({ migrate: (state) => `migrated ${state}` }));
    other.setItem(key, stored('theirs', 1));
    await states.waitFor(1, { timeout: 15_000 });
    expect(localStorage.getItem(key)).to.equal(stored('theirs', 1));
    other.removeItem(key);
    expect(await states.waitFor(2, { timeout: 15_000 })).to.eql(['migrated theirs', 'initial']);
    expect([localStorage.getItem(key), errors]).to.eql([null, []]);
  });

  it('stops storing once a newer version has written from another document', async () => {
    const cubit = open();
    const heard = nextStorageEvent();
    otherDocument().setItem(key, stored('new', 3));
    await heard;
    expect(codes()).to.eql(['stored-state-newer']);
    cubit.emit('old');
    expect([cubit.state, localStorage.getItem(key)]).to.eql(['old', stored('new', 3)]);
  });

  it('keeps a write that it had not heard of, and hands its own change over in the error', () => {
    const cubit = open();
    localStorage.setItem(key, stored('theirs'));
    cubit.emit('mine');
    expect([cubit.state, localStorage.getItem(key)]).to.eql(['theirs', stored('theirs')]);
    expect([codes(), errors[0].cause]).to.eql([['storage-conflict'], { state: 'mine' }]);
    cubit.emit('merged');
    expect(localStorage.getItem(key)).to.equal(stored('merged'));
  });

  it('follows another cubit of the same key in this page, until it is closed', async () => {
    const [first, second] = [open(), open()];
    first.emit('a');
    await flush();
    second.emit(`${second.state}b`);
    await flush();
    first.close();
    second.emit('c');
    await flush();
    expect([first.state, errors]).to.eql(['ab', []]);
  });

  it('catches up when its page comes back from the back-forward cache', () => {
    const cubit = open();
    localStorage.setItem(key, stored('meanwhile'));
    dispatchEvent(new PageTransitionEvent('pageshow', { persisted: true }));
    expect(cubit.state).to.equal('meanwhile');
  });

  it('is closed by the scope that binds it, and stores nothing after that', async () => {
    const Draft = token<PersistedCubit<string>>('Draft');
    const page = scope.child({
      bindings: [Bind.singleton(Draft, () => new PersistedCubit('', { key, version: 2 }))],
    });
    const draft = page.get(Draft);
    draft.emit('a');
    await page.dispose();
    draft.emit('late');
    expect([draft.isClosed, localStorage.getItem(key)]).to.eql([true, stored('a')]);
  });

  it('refuses bad options', async () => {
    for (const bad of [{ key: '' }, { version: 1.5 }, { version: '1' }, { migrate: 1 }, { storage: {} }]) {
      expect((await errorOf(() => open(bad))).code).to.equal('invalid-argument');
    }
    expect((await errorOf(() => new PersistedCubit(0, undefined as never))).code).to.equal(
      'invalid-argument',
    );
  });
});
