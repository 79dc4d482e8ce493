import { expect } from '@open-wc/testing';
import { LitElement } from 'lit';
import {
  Bind,
  Cubit,
  WatchController,
  callOnce,
  createOnce,
  inject,
  readinessOf,
  readinessOfAll,
  token,
} from 'scopeway';
import { Command } from 'scopeway/commands';
import { withTimers } from '../../state/timers.js';
import { deferred, errorOf, flush, reportedDuring } from '../../support/async.js';
import { mount, provide, rerender, unmountAll } from './support.js';

const Db = token<string>('Db');
const Config = token<string>('Config');
afterEach(unmountAll);

describe('readiness', () => {
  it('starts one lazy binding and shows when it is ready', async () => {
    const db = deferred<string>();
    const { host } = provide(Bind.lazySingletonAsync(Db, () => db.promise, { name: 'main' }));
    const view = (self) =>
      self.watch(readinessOf(Db, { name: 'main' })).status === 'ready' && self.get(Db, { name: 'main' });
    const element = await mount(view, host);
    expect(element.shown).to.equal(false);
    db.resolve('open');
    await flush();
    expect(element.shown).to.equal('open');
  });

  it('is ready in the first render if there is nothing to wait for', async () => {
    const element = await mount((self) => self.watch(readinessOfAll()).status, provide().host);
    expect([element.shown, element.renders]).to.eql(['ready', 1]);
  });

  it('counts the steps of all scopes above, and waits again for a later binding', async () => {
    const [db, config] = [deferred<string>(), deferred<string>()];
    const { host, scope, provider } = provide(Bind.singletonAsync(Db, () => db.promise));
    provider.setValue(scope.child());
    const seen: string[] = [];
    const note = ({ status, ready, total }) => seen.push(`${status} ${ready}/${total}`);
    await mount((self) => self.listen(readinessOfAll(), note, { immediate: true }), host);
    db.resolve('');
    await flush();
    scope.register(Bind.singletonAsync(Config, () => config.promise));
    config.resolve('');
    await flush();
    expect(seen).to.eql(['waiting 0/1', 'ready 1/1', 'waiting 1/2', 'ready 2/2']);
  });

  it('shows a failure, and does not try a lazy binding again by itself', async () => {
    let tries = 0;
    const { host } = provide(
      Bind.lazySingletonAsync(Db, () => Promise.reject(`lazy ${++tries}`)),
      Bind.singletonAsync(Config, () => Promise.reject('eager')),
    );
    const element = await mount(
      (self) => [readinessOf(Db), readinessOfAll()].map((each) => self.watch(each).error),
      host,
    );
    await rerender(element);
    expect([element.shown, tries]).to.eql([['lazy 1', 'eager'], 1]);
  });

  it('shows a timeout until the binding is ready after all', () =>
    withTimers(async (timers) => {
      const db = deferred<string>();
      const { host } = provide(Bind.singletonAsync(Db, () => db.promise));
      const element = await mount((self) => self.watch(readinessOfAll({ timeout: 50 })), host);
      await timers.fire();
      expect([element.shown.status, element.shown.error.code]).to.eql(['error', 'ready-timeout']);
      db.resolve('');
      await flush();
      expect(element.shown).to.eql({ status: 'ready', error: undefined, ready: 1, total: 1 });
    }));
});

describe('createOnce and callOnce', () => {
  it('keep a value through renders and moves, and close it when the element is removed', async () => {
    const { host, scope } = provide(Bind.value(Db, 'db'));
    const element = await mount((self) => createOnce(self, 'draft', () => new Cubit(inject(Db))), host);
    const draft = element.shown;
    host.append(element);
    await flush();
    expect([element.shown === draft, draft.state, draft.isClosed]).to.eql([true, 'db', false]);
    element.remove();
    await flush();
    await rerender(element);
    expect([element.shown === draft, draft.isClosed, scope.children]).to.eql([true, true, []]);
    host.append(element);
    await flush();
    expect(element.shown.isClosed).to.equal(false);
  });

  it('make it afresh in another scope', async () => {
    const closed: string[] = [];
    const view = (self) => createOnce(self, 'db', () => inject(Db), { dispose: (db) => closed.push(db) });
    const element = await mount(view, provide(Bind.value(Db, 'one')).host);
    provide(Bind.value(Db, 'two')).host.append(element);
    await flush();
    expect([element.shown, closed]).to.eql(['two', ['one']]);
  });

  it('close the commands made within, but not what was only passed on', async () => {
    class Shared extends Cubit<number> {}
    const view = (self) => [
      createOnce(self, 'own', () => ({ save: Command.createSync(() => {}) })).save,
      createOnce(self, 'shared', () => inject(Shared)),
    ];
    const element = await mount(view, provide(Shared).host);
    element.remove();
    await flush();
    expect([element.shown[0].disposed, element.shown[1].isClosed]).to.eql([true, false]);
  });

  it('call an action once, also through a controller, and report its failure', async () => {
    class Plain extends LitElement {
      watcher = new WatchController(this);
    }
    const view = (self) => callOnce(self.watcher, 'load', () => Promise.reject('down'));
    expect(await reportedDuring(async () => rerender(await mount(view, undefined, Plain)))).to.eql(['down']);
  });

  it('ask for the key when it is left out', async () => {
    const element = await mount(() => {});
    expect((await errorOf(() => (createOnce as any)(element, () => 1))).code).to.equal('invalid-argument');
  });
});
