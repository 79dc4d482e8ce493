import { expect } from '@open-wc/testing';
import { Bind, Cubit, derive, token } from 'scopeway';
import { page } from '../support/app.js';
import { reportedDuring } from '../support/async.js';
import { home, startInspectable } from './support.js';

class Holder extends Cubit<unknown> {}

/** The line and the details of a value, which is also bound and exported. */
async function shown(value: unknown) {
  let result;
  const reported = await reportedDuring(async () => {
    const app = await startInspectable([home], {
      bindings: [Bind.singleton(Holder, () => new Holder(null))],
    });
    app.router.scope.get(Holder).emit(value);
    const ui = await app.inspect();
    await ui.select('Holder');
    ui.inspector.snapshot();
    result = { ui, brief: ui.texts('[aria-selected=true] .value')[0], full: ui.find('pre').textContent };
  });
  expect(reported).to.eql([]);
  return result;
}

const refuse = () => {
  throw new Error('Looked at.');
};

describe('values in the inspector', () => {
  const cyclic: any = { name: 'a' };
  cyclic.self = cyclic;
  const twice = { n: 1 };
  const revocable = Proxy.revocable({}, {});
  revocable.revoke();
  class Point {
    x = 1;
  }
  const cases = {
    primitives: [
      [1n, -0, NaN, undefined, null, Symbol('s'), 'a\n'],
      '[1n, -0, NaN, undefined, null, Symbol(s), "a\\n"]',
    ],
    collections: [
      [new Map([['k', 1]]), new Set([2]), Uint8Array.of(3)],
      '[Map {"k" => 1}, Set {2}, Uint8Array [3]]',
    ],
    'objects of the platform': [
      [
        new Date(0),
        new Date(NaN),
        /a/,
        new URLSearchParams('a=1'),
        document.body,
        new DOMException('Stop', 'AbortError'),
      ],
      '[1970-01-01T00:00:00.000Z, Invalid Date, /a/, ?a=1, <body>, AbortError: Stop]',
    ],
    'classes and functions': [
      [new Point(), Point, Object.create(null)],
      '[Point {x: 1}, function Point, {}]',
    ],
    'a cycle': [cyclic, '{name: "a", self: [circular]}'],
    'an object that occurs twice': [[twice, twice], '[{n: 1}, {n: 1}]'],
    'a cubit in a cubit': [{ inner: new Holder(1) }, '{inner: Holder(1)}'],
    'a revoked proxy': [{ a: revocable.proxy, b: 2 }, '{a: [unreadable], b: 2}'],
    'a proxy that throws': [[new Proxy({}, new Proxy({}, { get: () => refuse }))], '[[unreadable]]'],
    'a forged map': [Object.create(Map.prototype), '[unreadable]'],
    'a sparse array': [new Array(2 ** 32 - 1), `[${'[empty], '.repeat(8)}… 4294967287 more]`],
  };
  for (const [name, [value, text]] of Object.entries(cases)) {
    it(`spells out ${name}`, async () => expect((await shown(value)).brief).to.equal(text));
  }

  it('runs no getter, method, get trap or derivation', async () => {
    const calls = [];
    const note = (name) => () => void calls.push(name);
    class Sly extends Cubit<number> {
      get state() {
        return note('state')() as never;
      }
    }
    const { full } = await shown({
      getter: Object.defineProperty({}, 'a', { get: note('getter'), enumerable: true }),
      methods: { toString: note('toString'), toJSON: note('toJSON'), [Symbol.iterator]: note('iterator') },
      proxy: new Proxy([1], { get: note('get') }),
      derived: derive([], note('derive')),
      error: Object.defineProperty(new Error(), 'message', { get: note('message') }),
      sly: new Sly(4),
    });
    expect(full).to.contain('getter: {a: [getter]}').and.contain('proxy: [1]').and.contain('sly: Sly(4)');
    expect(calls).to.eql([]);
  });

  it('cuts huge, deep and endless values short', async () => {
    let deep = {};
    for (let i = 0; i < 50_000; i++) deep = { deep };
    const endless = () =>
      new Proxy(
        {},
        {
          ownKeys: () => [...'abcdefghijklmnopqrstuvwxyz'],
          getOwnPropertyDescriptor: () => ({ value: endless(), enumerable: true, configurable: true }),
        },
      );
    for (const value of [
      'x'.repeat(1e7),
      new Array(1e6).fill(twice),
      { ['k'.repeat(1e6)]: 1 },
      deep,
      endless(),
    ]) {
      const { brief, full } = await shown(value);
      expect([brief, full].map((text) => text.includes('…'))).to.eql([true, true]);
      expect(brief.length).to.be.at.most(200);
      expect(full.length).to.be.at.most(4000);
    }
  });

  it('shows markup in names, states, URLs and errors as text', async () => {
    const markup = '<img src=x><b>bold</b>';
    const app = await startInspectable([
      { ...home, name: markup, bindings: [Bind.value(token(markup), markup)] },
      page('a', 'A', { onInit: () => Promise.reject(new Error(markup)) }),
    ]);
    await app.router.navigate('/a');
    const ui = await app.inspect();
    await ui.select(`${markup} value`);
    for (const name of ['Scopes', 'Timeline']) {
      await ui.tab(name);
      expect(ui.details()).to.contain(markup);
      expect(ui.all('img, b')).to.eql([]);
    }
  });
});
