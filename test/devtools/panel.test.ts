import { expect } from '@open-wc/testing';
import { html } from 'lit';
import { Bind, Cubit, inject, token } from 'scopeway';
import { onTeardown, page, show } from '../support/app.js';
import { deferred, flush } from '../support/async.js';
import { eventually, home, startInspectable } from './support.js';

class Api {}
const start = async (properties?) =>
  (await startInspectable([{ ...home, bindings: [Api] }])).inspect(properties);
const ALT_SHIFT_S = { altKey: true, shiftKey: true, code: 'KeyS' };

describe("the inspector's panel", () => {
  it('is a badge that counts scopes until it is clicked', async () => {
    const app = await startInspectable([home]);
    const ui = await app.inspect({ open: false });
    app.router.scope.child();
    await eventually(() => expect(ui.texts('button')).to.eql(['Open the scope inspector: 3 scopes']));
    await ui.click('.badge');
    expect([ui.inspector.hasAttribute('open'), ui.lines()[0]]).to.eql([true, 'root active']);
    await ui.click('[aria-label="Close the inspector"]');
    expect(ui.inspector.hasAttribute('open')).to.equal(false);
  });

  it('opens by its shortcut, takes the focus, and gives it back on Escape', async () => {
    const ui = await start({ open: false });
    const field = show(html`<input />`).querySelector('input');
    field.focus();
    await ui.press(field, 'S', { ...ALT_SHIFT_S, ctrlKey: true });
    expect(ui.inspector.open).to.equal(false);
    // What a Mac types for these keys.
    await ui.press(field, 'Í', ALT_SHIFT_S);
    await flush();
    expect(ui.inspector.shadowRoot.activeElement.role).to.equal('tab');
    await ui.press(ui.find('[role=tab]'), 'Escape');
    await flush();
    expect([ui.inspector.open, document.activeElement === field]).to.eql([false, true]);
  });

  it('takes another shortcut or none, and stops listening once removed', async () => {
    const ui = await start({ open: false, shortcut: '' });
    await ui.press(document.body, 'S', ALT_SHIFT_S);
    expect(ui.inspector.open).to.equal(false);
    ui.inspector.shortcut = 'Control+F2';
    await ui.press(document.body, 'F2', { ctrlKey: true });
    expect(ui.inspector.open).to.equal(true);
    ui.inspector.remove();
    await ui.press(document.body, 'F2', { ctrlKey: true });
    expect(ui.inspector.open).to.equal(true);
  });

  it('moves through the tabs with the arrow keys', async () => {
    const ui = await start();
    for (const [key, name] of [
      ['ArrowRight', 'Timeline'],
      ['End', 'Leaks'],
      ['ArrowRight', 'Scopes'],
      ['ArrowLeft', 'Leaks'],
    ]) {
      await ui.press(ui.find('[role=tab][aria-selected=true]'), key);
      const ids = ui.all('[role=tab][aria-selected=true], [role=tab][tabindex="0"]').map(({ id }) => id);
      expect([...ids, ui.inspector.shadowRoot.activeElement.id]).to.eql([`tab-${name}`, `tab-${name}`]);
    }
  });

  it('moves through the tree, opens and closes it with the keys of a tree', async () => {
    const ui = await start();
    const tree = ui.find('[role=tree]');
    const steps = [
      ['ArrowDown', 'root', 4],
      ['End', 'Api', 4],
      ['ArrowLeft', 'home', 4],
      ['ArrowLeft', 'home', 3],
      ['ArrowRight', 'home', 4],
      ['ArrowRight', 'Api', 4],
      ['ArrowUp', 'home', 4],
      ['Home', 'root', 4],
      ['a', 'Api', 4],
      ['r', 'root', 4],
      ['Enter', 'root', 1],
    ];
    for (const step of steps) {
      await ui.press(tree, step[0]);
      const line = ui.inspector.shadowRoot.getElementById(tree.getAttribute('aria-activedescendant'));
      expect([step[0], line.querySelector('.name').textContent, ui.lines().length]).to.eql(step);
    }
  });

  it('docks at three edges, and tells the page how much it covers', async () => {
    const ui = await start();
    const box = () => ui.find('.panel').getBoundingClientRect();
    const covered = () =>
      ['bottom', 'right', 'left'].map((edge) =>
        document.documentElement.style.getPropertyValue(`--scope-inspector-${edge}`),
      );
    expect([box().bottom, box().height, covered()]).to.eql([innerHeight, 360, ['360px', '', '']]);
    await ui.click('[aria-label="Dock at the right"]');
    expect([box().right, box().top, covered()]).to.eql([innerWidth, 0, ['', '460px', '']]);
    await ui.click('[aria-label="Dock at the left"]');
    expect([box().left, box().width]).to.eql([0, 460]);
    ui.inspector.remove();
    expect(covered()).to.eql(['', '', '']);
  });

  it('is resized by keys, within bounds', async () => {
    const ui = await start();
    const heightAfter = async (key) => (
      await ui.press(ui.find('[role=separator]'), key),
      ui.find('.panel').offsetHeight
    );
    expect([await heightAfter('ArrowUp'), await heightAfter('Home'), await heightAfter('ArrowDown')]).to.eql([
      384, 180, 180,
    ]);
    expect(await heightAfter('End')).to.be.within(385, innerHeight - 1);
  });

  it('remembers dock, size and theme, with a version', async () => {
    const first = await start({ theme: 'light' });
    const background = (ui) => getComputedStyle(ui.find('.panel')).backgroundColor;
    expect(background(first)).to.equal('rgb(255, 255, 255)');
    await first.click('[aria-label="Switch to the dark theme"]');
    await first.click('[aria-label="Dock at the right"]');
    await first.press(first.find('[role=separator]'), 'ArrowLeft');
    expect(JSON.parse(localStorage['scopeway-inspector'])).to.eql({
      version: 1,
      theme: 'dark',
      dock: 'right',
      width: 484,
    });
    const second = await start();
    expect([background(second), second.find('.panel').offsetWidth]).to.eql(['rgb(22, 24, 29)', 484]);
  });

  it('ignores saved choices that are broken or of another version', async () => {
    for (const saved of [
      '{',
      'null',
      '{"version":2,"height":200}',
      '{"version":1,"dock":"top","height":"x"}',
    ]) {
      localStorage['scopeway-inspector'] = saved;
      expect((await start()).find('.panel').offsetHeight).to.equal(360);
    }
  });

  it('reads all that release 0.1.0 saved, and keeps it when it saves more', async () => {
    const released = { version: 1, dock: 'left', theme: 'dark', height: 200, width: 400 };
    localStorage['scopeway-inspector'] = JSON.stringify(released);
    const ui = await start({ open: false });
    await ui.click('.badge');
    const panel = ui.find('.panel');
    expect([panel.offsetLeft, panel.offsetWidth, ui.inspector.theme]).to.eql([0, 400, 'dark']);
    await ui.click('[aria-label="Dock at the bottom"]');
    expect(panel.offsetHeight).to.equal(200);
    expect(JSON.parse(localStorage['scopeway-inspector'])).to.eql({
      ...released,
      dock: 'bottom',
      open: true,
    });
  });

  it('does not overwrite what a newer version saved', async () => {
    const saved = (localStorage['scopeway-inspector'] = '{"version":2,"layout":"wide"}');
    const ui = await start({ open: false });
    await ui.click('.badge');
    await ui.tab('Graph');
    expect([ui.inspector.open, localStorage['scopeway-inspector']]).to.eql([true, saved]);
  });

  it('exports what it knows as versioned JSON', async () => {
    const ui = await start();
    const saved = deferred<any>();
    const { click } = HTMLAnchorElement.prototype as any;
    HTMLAnchorElement.prototype.click = function () {
      saved.resolve(fetch(this.href).then(async (response) => [this.download, await response.json()]));
    };
    onTeardown(() => (HTMLAnchorElement.prototype.click = click));
    await ui.click('[aria-label="Export as JSON"]');
    const [name, json] = await saved.promise;
    expect([name, json.version]).to.eql(['scopeway-inspector.json', 1]);
    expect(json).to.have.keys('version', 'time', 'scopes', 'injections', 'navigations', 'leaks');
    expect(json.scopes).to.eql(ui.inspector.snapshot().scopes);
    expect(json.scopes[1]).to.include({
      name: 'home',
      route: '/',
      status: 'active',
      parent: json.scopes[0].id,
    });
    expect(json.scopes[1].bindings[1]).to.include({ label: 'Api', kind: 'lazySingleton', state: 'not-made' });
  });

  it('can be loaded twice', async () => {
    const defined = customElements.get('scope-inspector');
    const again = await import(new URL('../../src/devtools/index.ts?again', import.meta.url).href);
    expect(again.ScopeInspector).to.equal(defined);
    const app = await startInspectable([home], {
      bindings: [Bind.singleton(token('Count'), () => new Cubit(0))],
    });
    expect((await app.inspect()).inspector.snapshot().scopes[0].bindings.at(-1).states).to.have.length(1);
  });
});

describe('the inspector under axe', () => {
  before(() => import('axe-core/axe.min.js'));

  async function violations(inspector) {
    const { violations, passes } = await (window as any).axe.run(inspector);
    expect(passes.map(({ id }) => id)).to.include('color-contrast');
    return violations.map(({ id, nodes }) => `${id}: ${nodes[0].html} ${nodes[0].failureSummary}`);
  }

  for (const theme of ['light', 'dark']) {
    for (const dock of ['bottom', 'right']) {
      it(`is clean in every view, ${theme}, docked at the ${dock}`, async () => {
        const cubit = Bind.singleton(token<Cubit<object>>('Cart'), () => new Cubit({ api: inject(Api) }));
        const app = await startInspectable(
          [
            { ...home, bindings: [cubit] },
            page('tab', 'Tab', { keepAlive: true }),
            page('a', 'A', { bindings: [cubit, Api] }),
            page('no', 'No', { canActivate: () => false }),
            page('bad', 'Bad', { onInit: () => Promise.reject(new Error('Bad')) }),
          ],
          { bindings: [Api] },
        );
        const leaked = app.router.entered[0].scope.get(cubit.token);
        for (const url of ['/tab', '/a', '/no', '/bad']) await app.router.navigate(url);
        leaked.emit({});
        const ui = await app.inspect({ theme, dock, leakDelay: 0, open: false });
        expect(await violations(ui.inspector)).to.eql([]);
        await ui.click('.badge');
        expect(await violations(ui.inspector)).to.eql([]);
        await ui.select('Cart');
        for (const name of ['Scopes', 'Timeline', 'Graph', 'Leaks']) {
          await ui.tab(name);
          expect(await violations(ui.inspector), name).to.eql([]);
        }
      });
    }
  }
});
