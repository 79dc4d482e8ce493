import { expect } from '@open-wc/testing';
import { LitElement, html } from 'lit';
import { Bind, Bloc, Cubit, ValueNotifier, inject, inspect, token } from 'scopeway';
import { Command } from 'scopeway/commands';
import { onTeardown, page, show } from '../support/app.js';
import { deferred, flush, reportedDuring } from '../support/async.js';
import { addInspector, eventually, home, startInspectable } from './support.js';

const Word = token<string>('Word');
class Api {}
class Counter extends Cubit<number> {
  api = inject(Api);
  constructor() {
    super(0);
  }
}
const statuses = ({ inspector }) =>
  inspector.snapshot().scopes.map(({ name, status }) => `${name} ${status}`);

describe("the inspector's tree", () => {
  it('shows scopes, routes and bindings as they are when it is opened late', async () => {
    const item = page('items/:id', 'Item', { name: 'item', bindings: [Bind.singleton(Counter)] });
    const app = await startInspectable([home, page('shop', 'Shop', { children: [item] })], {
      bindings: [Api, Bind.value(Word, 'hi')],
    });
    await app.router.navigate('/shop/items/7');
    expect((await app.inspect()).lines()).to.eql([
      'root active',
      '  Router value ready at /shop/items/7',
      '  Api lazy ready',
      '  Word value ready "hi"',
      '  /shop active',
      '    item active /shop/items/:id · /shop/items/7',
      '      Counter singleton ready 0',
    ]);
  });

  it('tells all five statuses apart', async () => {
    const gate = deferred();
    const app = await startInspectable([
      page('', 'Home', { name: 'home', onDispose: () => gate.promise }),
      page('tab', 'Tab', { keepAlive: true }),
      page('under', 'Under'),
      page('over', 'Over'),
      page('slow', 'Slow', { onInit: () => gate.promise }),
    ]);
    onTeardown(gate.resolve);
    const ui = await app.inspect();
    await app.router.navigate('/tab');
    await app.router.navigate('/under');
    app.router.push('/over');
    await app.router.navigation.value.finished;
    app.router.push('/slow');
    await eventually(() =>
      expect(ui.texts('.scope')).to.eql([
        'root active',
        'home closing /',
        '/tab parked',
        '/under covered',
        '/over active',
        '/slow entering',
      ]),
    );
  });

  it('calls a route that is held for a transition closing', async () => {
    const gate = deferred();
    const observers = [
      { onStart: (navigation) => navigation.from && navigation.holdLeftRoutes(gate.promise) },
    ];
    const app = await startInspectable([home, page('a', 'A')], { observers });
    onTeardown(gate.resolve);
    await app.router.navigate('/a');
    expect(statuses(await app.inspect())).to.eql(['root active', 'home closing', '/a active']);
  });

  it('includes providers, nested routers and app scopes, and parks them with their page', async () => {
    const render = () =>
      html`<scope-provider name="box" .bindings=${[]}>
        <route-shell .routes=${[page('', 'In', { name: 'inner' })]}
          ><route-outlet></route-outlet
        ></route-shell>
      </scope-provider>`;
    const app = await startInspectable([
      { path: '', name: 'outer', keepAlive: true, render },
      page('a', 'A'),
    ]);
    await app.router.locator.pushScope({ name: 'session' });
    const ui = await app.inspect();
    const tree = (status) => [
      'root active',
      'session active',
      ...['outer', 'box', 'router', 'inner'].map((name) => `${name} ${status}`),
    ];
    await eventually(() => expect(statuses(ui)).to.eql(tree('active')));
    await app.router.navigate('/a');
    expect(statuses(ui)).to.eql([...tree('parked'), '/a active']);
  });

  it('shows the kind and state of each binding, and what it shadows', async () => {
    const app = await startInspectable([home], { bindings: [Bind.value(Word, 'outer')] });
    const scope = app.router.scope.child({
      name: 'box',
      bindings: [
        Api,
        Bind.value(Word, 'inner'),
        Bind.singletonAsync(token('Slow'), () => deferred().promise),
        Bind.singleton(token('Broken'), () =>
          JSON.parse('1', () => {
            throw new RangeError('no');
          }),
        ),
        Bind.factory(Counter),
        Bind.alias(token('Other'), Word),
      ],
    });
    await scope.allReady().catch(() => {});
    const ui = await app.inspect();
    expect(ui.lines().slice(-7)).to.eql([
      '  box entering',
      '    Api lazy not made',
      '    Word value ready shadows root "inner"',
      '    Slow singleton async pending',
      '    Broken singleton failed RangeError: no',
      '    Counter factory on demand',
      '    Other alias of Word on demand',
    ]);
    await ui.select('Word');
    expect(ui.details()).to.match(/Shadowed in ?box/);
  });

  it('follows cubits and commands, bound or not', async () => {
    class Loose extends Cubit<string> {}
    const Load = token<any>('Load');
    const answer = deferred<string>();
    const bindings = [
      Api,
      Bind.singleton(Counter),
      Bind.singleton(Load, () => Command.createAsync(() => answer.promise)),
    ];
    const app = await startInspectable([
      { ...home, bindings: [bindings, Bind.singleton(token('Holder'), () => [new Loose('free')])] },
    ]);
    const ui = await app.inspect();
    const { scope } = app.router.entered[0];
    const shows = (...lines) => eventually(() => expect(ui.texts('.binding')).to.include.members(lines));
    scope.get(Counter).emit(3);
    scope.get(Load).run();
    await shows('Counter singleton ready 3', 'Load singleton ready running', 'Loose unbound ready "free"');
    answer.resolve('done');
    await shows('Load singleton ready success "done"');
  });

  it('creates and injects nothing, in any view', async () => {
    const bindings = [
      Api,
      Counter,
      Bind.factory(Word, () => ''),
      Bind.lazySingletonAsync(token('Db'), async () => 1),
      Bind.shared(token('One'), () => 1),
      Bind.alias(token('Other'), Api),
    ];
    const app = await startInspectable([{ ...home, bindings }]);
    const events = [];
    onTeardown(inspect(({ type }) => events.push(type)));
    const ui = await app.inspect();
    for (const line of ui.texts('[role=treeitem]')) await ui.select(line);
    for (const name of ['Timeline', 'Graph', 'Leaks']) await ui.tab(name);
    expect(ui.inspector.snapshot().scopes[1].bindings).to.have.length(7);
    expect(events).to.eql([]);
  });

  it("leaves a command's error to go where it would without an inspector", async () => {
    const error = new Error('unheard');
    class Model {
      save = Command.createAsync(() => Promise.reject(error));
    }
    const app = await startInspectable([home], { bindings: [Bind.singleton(Model)] });
    const ui = await app.inspect();
    await ui.select('Model');
    expect(await reportedDuring(() => app.router.scope.get(Model).save.run())).to.eql([error]);
    await eventually(() =>
      expect(ui.texts('.states code')).to.eql([
        'save → error Error: unheard',
        'save → running',
        'save → idle',
      ]),
    );
  });

  it('is narrowed by the filter to matches and the way down to them', async () => {
    const app = await startInspectable([{ ...home, bindings: [Counter, Bind.value(Word, 'w')] }], {
      bindings: [Api],
    });
    const ui = await app.inspect();
    await ui.click('.twisty');
    await ui.filter(' COUNT');
    expect(ui.lines()).to.eql(['root active', '  home active /', '    Counter lazy not made']);
    await ui.filter('nothing like it');
    expect(ui.texts('.empty strong')).to.include('Nothing matches');
    await ui.press(ui.find('input'), 'Escape');
    expect([ui.lines().length, ui.inspector.open]).to.eql([6, true]);
  });

  it('draws only the lines in sight of 1,000 scopes, and reaches every one', async () => {
    const app = await startInspectable([home]);
    const ui = await app.inspect();
    let previews = 0;
    const counted = () => new Proxy({}, { ownKeys: () => (previews++, []) });
    for (let i = 0; i < 1000; i++)
      app.router.scope.child({ name: `s${i}`, bindings: [Bind.value(Api, counted())] });
    previews = 0;
    await eventually(() => expect(ui.texts('[role=tab]')[0]).to.equal('Scopes 1002'));
    expect(ui.lines().length).to.be.within(10, 150);
    expect(previews).to.be.within(1, 150);
    ui.find('.tree').scrollTop = ui.find('.tree').scrollHeight / 2;
    await eventually(() => expect(ui.lines()).to.include('  s500 active'));
    await ui.press(ui.find('.tree'), 'End');
    await eventually(() => expect(ui.lines()).to.include('  s999 active'));
    await ui.filter('s777');
    await eventually(() => expect(ui.texts('.scope')).to.eql(['root active', 's777 active']));
  });

  it('takes .router outside a shell, and says what is wrong without one', async () => {
    const { router } = await startInspectable([home]);
    const ui = await addInspector(show(''));
    expect(ui.texts('.empty strong')).to.eql(['No router']);
    const reported = await reportedDuring(() => (ui.inspector.router = {}));
    expect(reported.map(({ code }) => code)).to.eql(['invalid-argument']);
    ui.inspector.router = router;
    await ui.inspector.updateComplete;
    expect(ui.texts('.scope')).to.eql(['root active', 'home active /']);
    await router.dispose();
    await eventually(() => expect(ui.texts('.empty strong')).to.eql(['No scope is open']));
  });
});

describe("the inspector's details", () => {
  class Page extends LitElement {
    static bindings = [Counter];
    counter = inject(Counter);
  }

  it('show who injected an instance and what it injected, as links', async () => {
    const ui = await (
      await startInspectable([{ path: '', name: 'home', component: Page }], { bindings: [Api] })
    ).inspect();
    await ui.select('Counter');
    expect(ui.details()).to.match(/Injected by ?Page home Injects ?Api root/);
    await ui.click('.links button', 'Api');
    expect(ui.texts('[role=treeitem][aria-selected=true]')).to.eql(['Api lazy ready']);
    expect(ui.details()).to.match(/Injected by ?Counter home Injects ?Nothing seen/);
  });

  it("trace factories, shared instances and a scope's onInit, and forget an instance that was reset", async () => {
    const One = token('One');
    const app = await startInspectable([home], { bindings: [Api, Bind.factory(Counter)] });
    const scope = app.router.scope.child({
      bindings: [Bind.shared(One, () => [inject(Api)])],
      onInit: () => [inject(Counter), inject(Counter), inject(One)],
    });
    const { inspector } = await app.inspect();
    const edges = () => inspector.snapshot().injections.map(({ by, of }) => `${by.label} > ${of.label}`);
    expect(edges()).to.have.members(['Counter > Api', 'onInit > Counter', 'One > Api', 'onInit > One']);
    await scope.reset(Api);
    expect(edges()).to.have.members(['onInit > Counter', 'onInit > One']);
  });

  it("list a bloc's states with their events, newest first", async () => {
    class Sum extends Bloc<{ type: 'add'; n: number }, number> {
      constructor() {
        super(0);
        this.on('add', ({ n }, emit) => emit(this.state + n));
      }
    }
    const app = await startInspectable([home], { bindings: [Sum] });
    app.router.scope.get(Sum).add({ type: 'add', n: 2 });
    await flush();
    const ui = await app.inspect();
    await ui.select('Sum');
    expect(ui.texts('.states code')).to.eql(['{type: "add", n: 2} → 2', '0']);
  });

  it('keep the last 20 states only', async () => {
    const notifier = new ValueNotifier(0);
    const app = await startInspectable([home], { bindings: [Bind.value(token('Count'), notifier)] });
    while (notifier.value < 100) notifier.value++;
    const ui = await app.inspect();
    await ui.select('Count');
    expect(ui.texts('.states code')).to.eql(Array.from({ length: 20 }, (_, i) => `${100 - i}`));
  });

  it('say so when what was selected has closed', async () => {
    const app = await startInspectable([home, page('a', 'A')]);
    const ui = await app.inspect();
    await ui.select('home');
    await app.router.navigate('/a');
    await eventually(() => expect(ui.details()).to.contain('It has closed'));
  });
});

describe("the inspector's outline", () => {
  const boxOf = (element) =>
    ['x', 'y', 'width', 'height'].map((key) => Math.round(element.getBoundingClientRect()[key]));
  const render = () =>
    html`<h1>Title</h1>
      <scope-provider name="box" .bindings=${[]}><p>Text</p></scope-provider>`;

  it("frames a route's element and a provider's content, and leaves the page as it is", async () => {
    const app = await startInspectable([{ ...home, render }]);
    const ui = await app.inspect();
    const outlet = app.container.querySelector('route-outlet');
    const before = outlet.outerHTML;
    await ui.select('home');
    expect(boxOf(ui.find('.outline'))).to.eql(boxOf(outlet.firstElementChild));
    await ui.select('box');
    expect(boxOf(ui.find('.outline'))).to.eql(boxOf(outlet.querySelector('p')));
    expect(outlet.outerHTML).to.equal(before);
    outlet.querySelector('p').style.height = '99px';
    await eventually(() => expect(boxOf(ui.find('.outline'))[3]).to.equal(99));
  });

  it('goes when the page is parked, and when an instance is selected', async () => {
    const app = await startInspectable([{ ...home, keepAlive: true }, page('a', 'A')]);
    const ui = await app.inspect();
    const isShown = () => ui.find('.outline').checkVisibility();
    await ui.select('root');
    expect(isShown()).to.equal(true);
    await ui.select('Router');
    expect(isShown()).to.equal(false);
    await ui.select('home');
    expect(isShown()).to.equal(true);
    await app.router.navigate('/a');
    await eventually(() => expect(isShown()).to.equal(false));
  });
});
