import { expect } from '@open-wc/testing';
import { LitElement } from 'lit';
import { Bind, Cubit, inject, token } from 'scopeway';
import { page } from '../support/app.js';
import { deferred } from '../support/async.js';
import { controlTime, eventually, home, startInspectable } from './support.js';

class Ticker extends Cubit<number> {
  constructor() {
    super(0);
  }
}
const other = page('other', 'Other');

async function leaksOf(app, properties?) {
  const ui = await app.inspect(properties);
  await ui.tab('Leaks');
  return ui;
}

describe("the inspector's leak view", () => {
  it('suspects what is still held well after its scope closed, and says that it is a suspicion', async () => {
    const pass = controlTime();
    const held = [];
    class Loose extends Cubit<number> {}
    class Sticky extends LitElement {
      static bindings = [Ticker];
      ticker = inject(Ticker);
      loose = new Loose(0);
      onInit = () => held.push(this);
    }
    const app = await startInspectable([{ path: '', name: 'home', component: Sticky }, other]);
    await app.router.navigate('/other');
    await app.router.settled();
    const ui = await leaksOf(app);
    expect(ui.inspector.snapshot().leaks.reachable).to.eql([]);
    pass(5000);
    await eventually(() =>
      expect(ui.texts('.what')).to.have.members(['Ticker instance', 'Sticky page', 'Loose never closed']),
    );
    expect(ui.texts('.leaks p')[0]).to.contain('only a suspicion until the browser has collected');
    await ui.click('button', 'Clear findings');
    expect([ui.texts('.what'), held.length]).to.eql([[], 1]);
  });

  it('suspects neither values nor what a factory passed on from a scope that is open', async () => {
    const [Given, Passed] = [token('Given'), token('Passed')];
    const bindings = [Bind.value(Given, document), Bind.singleton(Passed, () => inject(Ticker))];
    const app = await startInspectable([{ ...home, bindings }, other], { bindings: [Ticker] });
    await app.router.navigate('/other');
    await app.router.settled();
    const { inspector } = await leaksOf(app, { leakDelay: 0 });
    expect(inspector.snapshot().leaks.reachable.filter(({ kind }) => kind !== 'page')).to.eql([]);
  });

  it('lists a slow disposer while it runs and afterwards, but not a quick one', async () => {
    const pass = controlTime();
    const closing = deferred();
    const bindings = [
      Bind.singleton(Ticker),
      Bind.value(token('Upload'), 1, { dispose: () => closing.promise }),
    ];
    const app = await startInspectable([{ ...home, bindings }, other]);
    const ui = await leaksOf(app);
    await app.router.navigate('/other');
    pass(250);
    await eventually(() => expect(ui.texts('li')).to.include('Upload home 250 ms running'));
    pass(50);
    closing.resolve();
    await app.router.settled();
    expect(ui.inspector.snapshot().leaks.slowDisposers).to.eql([
      { label: 'Upload', scope: 'home', duration: 300, finished: true },
    ]);
  });

  it('counts emits after close, for the last 100 cubits', async () => {
    const app = await startInspectable([{ ...home, bindings: [Bind.factory(Ticker)] }, other]);
    const [first, ...rest] = Array.from({ length: 120 }, () => app.router.entered[0].scope.get(Ticker));
    await app.router.navigate('/other');
    await app.router.settled();
    first.emit(1);
    first.emit(2);
    const ui = await leaksOf(app);
    expect(ui.texts('li')).to.include('Ticker × 2 home last 2');
    expect(ui.texts('[role=tab]').at(-1)).to.match(/^Leaks \d/);
    for (const ticker of rest) ticker.emit(3);
    expect(ui.inspector.snapshot().leaks.lateEmits).to.have.length(100);
  });
});
