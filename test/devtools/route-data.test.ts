import { expect } from '@open-wc/testing';
import { html } from 'lit';
import { deferred as deferredValue, notFound, redirect } from 'scopeway';
import { page } from '../support/app.js';
import { deferred, flush } from '../support/async.js';
import { PRODUCTION } from '../support/build.js';
import { controlTime, eventually, home, startInspectable } from './support.js';

const lastNavigation = (ui) => ui.inspector.snapshot().navigations.at(-1);

describe('the inspector, with route data', () => {
  it('shows a reload while it runs, and counts those that took effect', async () => {
    let answer: any = 'first';
    const app = await startInspectable([{ ...home, resolve: { list: () => answer }, reloadOn: ['page'] }]);
    const ui = await app.inspect();
    const gate = deferred<string>();
    answer = gate.promise;
    void app.router.reload();
    await eventually(() => expect(ui.lines()).to.include('  home active reloading /'));
    void app.router.reload();
    gate.resolve('second');
    await eventually(() => expect(ui.lines()).to.include('  home active /'));
    await app.router.updateQuery({ page: 2 });
    answer = Promise.reject(new Error('Offline'));
    await app.router.reload();
    await ui.select('home');
    await eventually(() => expect(ui.details()).to.match(/Reloaded 2 times Data list "second"/));
    expect(ui.inspector.snapshot().scopes[1]).to.deep.include({
      reloads: 2,
      data: [{ key: 'list', value: '"second"' }],
    });

    await ui.tab('Timeline');
    const seen = [];
    for (let count = 0; count < 5; count++) {
      seen.push(ui.texts('[aria-selected=true] .kind, .reason, .step:has(.key)').join(' | '));
      await ui.press(ui.find('[role=listbox]'), 'ArrowDown');
    }
    expect(seen).to.eql([
      'reload | resolve of / threw Error: Offline | reload list / threw',
      'navigate | reload list /',
      'reload | reload list /',
      'reload | Taken over by a newer reload. | reload list /',
      'start | resolve list /',
    ]);
  });

  it('follows deferred values past the end of their navigation', async () => {
    const pass = controlTime();
    const [good, bad] = [deferred<string[]>(), deferred()];
    const resolve = {
      good: deferredValue(() => good.promise),
      bad: deferredValue(() => bad.promise),
      slow: deferredValue(() => deferred().promise),
    };
    const app = await startInspectable([home, page('a', 'A', { resolve })]);
    await app.router.navigate('/a');
    const ui = await app.inspect();
    expect(ui.lines().at(-1)).to.equal('  /a active good waiting bad waiting slow waiting');
    pass(30);
    good.resolve(['Fine']);
    bad.reject(new Error('Gone'));
    await eventually(() => expect(ui.lines().at(-1)).to.equal('  /a active bad failed slow waiting'));
    await ui.select('/a');
    expect(ui.texts('.data li')).to.eql([
      'good deferred: data ["Fine"]',
      'bad deferred: error Error: Gone',
      'slow deferred: waiting',
    ]);

    pass(20);
    await ui.tab('Timeline');
    expect(ui.texts('.bars li:has(.key)')).to.eql([
      'deferred good /a 30 ms',
      'deferred bad /a threw 30 ms',
      'deferred slow /a running 50 ms',
    ]);
    expect([lastNavigation(ui).status, ui.texts('.reason')]).to.eql(['completed', []]);
    await app.router.navigate('/');
    await app.router.settled();
    const { bars } = ui.inspector.snapshot().navigations.at(-2);
    expect(bars.filter(({ key }) => key).map(({ outcome }) => outcome)).to.eql([
      undefined,
      'threw',
      'cancelled',
    ]);
  });

  for (const [loading, secondStarts, overlap] of [
    ['parallel', 0, ['Loaded in parallel: 300 ms of code and data took 200 ms.']],
    ['sequential', 0.5, []],
  ] as const) {
    it(`draws ${loading} loading as it overlaps`, async () => {
      const pass = controlTime();
      const gates = [deferred(), deferred()];
      const index = page('', 'Index', { resolve: { inner: () => gates[1].promise } });
      const module = page('a', 'A', { resolve: { outer: () => gates[0].promise }, children: [index] });
      const app = await startInspectable([home, module], { loading });
      void app.router.navigate('/a');
      for (const gate of gates) {
        await flush();
        pass(100);
        gate.resolve(undefined);
      }
      await app.router.settled();
      const ui = await app.inspect();
      expect(ui.lines().slice(-2)).to.eql(['  /a active', '    /a (index) active']);
      await ui.tab('Timeline');
      expect(ui.texts('.step:has(.key)')).to.eql(['resolve outer /a', 'resolve inner /a (index)']);
      const track = ui.find('.track').getBoundingClientRect();
      const { x } = ui.all('li:has(.key) .bar')[1].getBoundingClientRect();
      expect((x - track.x) / track.width).to.be.closeTo(secondStarts, 0.01);
      expect(ui.texts('.overlap')).to.eql(overlap);
    });
  }

  it('draws a prefetch beside the fetch of the code, in development', async () => {
    const pass = controlTime();
    const cache = deferred();
    const load = () => flush().then(() => (pass(10), { render: () => html`A` }));
    const app = await startInspectable([home, { path: 'a', load, prefetch: () => cache.promise }]);
    await app.router.navigate('/a');
    pass(15);
    cache.resolve(undefined);
    const ui = await app.inspect();
    await ui.tab('Timeline');
    const prefetch = PRODUCTION ? [] : ['prefetch /a 25 ms'];
    expect(ui.texts('.bars li').slice(0, -3)).to.eql([...prefetch, 'load /a 10 ms']);
  });

  it('shows a thrown redirect and notFound() as what they are, not as errors', async () => {
    const routes = [
      home,
      page('old', 'Old', { onInit: () => redirect('/books/7') }),
      page('books/:id', 'Book', { resolve: { book: async () => notFound() } }),
    ];
    const app = await startInspectable(routes, { notFound: () => html`Nothing` });
    await app.router.navigate('/old');
    await app.router.settled();
    const ui = await app.inspect();
    await ui.tab('Timeline');
    expect(ui.texts('.step:has(.chip)')).to.eql([
      'onInit /old to /books/7',
      'resolve book /books/:id not found',
    ]);
    expect(ui.texts('.heading .chip')).to.eql(['not found']);
    expect(ui.all('.bars [data-tone=threw]')).to.eql([]);
    expect(lastNavigation(ui)).to.include({ status: 'completed', notFound: true });
    expect(JSON.stringify(lastNavigation(ui))).not.to.match(/threw|detour/);
  });
});
