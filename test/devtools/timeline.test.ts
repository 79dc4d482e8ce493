import { expect } from '@open-wc/testing';
import { html } from 'lit';
import { Bind, deferred as deferredValue, token } from 'scopeway';
import { page } from '../support/app.js';
import { deferred, flush } from '../support/async.js';
import { controlTime, eventually, home, startInspectable } from './support.js';

async function timelineOf(app) {
  const ui = await app.inspect();
  await ui.tab('Timeline');
  return ui;
}

describe("the inspector's timeline", () => {
  it('draws guards, loads, and scopes that open and close as bars with their durations', async () => {
    const pass = controlTime();
    const lazy = {
      path: 'a',
      canActivate: () => pass(10),
      load: async () => (pass(40), { default: { render: () => html`A` } }),
      bindings: [Bind.singleton(token('Eager'), () => pass(20))],
    };
    const app = await startInspectable([{ ...home, onDispose: () => flush().then(() => pass(30)) }, lazy]);
    await app.router.navigate('/a');
    await app.router.settled();
    const ui = await timelineOf(app);
    expect(ui.texts('.bars li')).to.eql([
      'canActivate /a 10 ms',
      'load /a 40 ms',
      'push /a 20 ms',
      'create /a <1 ms',
      'pop / 30 ms',
    ]);
    const track = ui.find('.track').getBoundingClientRect();
    const { x, width } = ui.all('.bar')[1].getBoundingClientRect();
    expect((x - track.x) / track.width).to.be.closeTo(0.1, 0.01);
    expect(width / track.width).to.be.closeTo(0.4, 0.01);
  });

  it('says which guard blocked a navigation', async () => {
    const app = await startInspectable([{ ...home, canDeactivate: () => false }, page('a', 'A')]);
    await app.router.navigate('/a');
    expect((await timelineOf(app)).texts('.reason')).to.eql(['canDeactivate of / returned false.']);
  });

  it('names the answer that strict guards took for a refusal', async () => {
    const app = await startInspectable([home, page('a', 'A', { canActivate() {} })], { strictGuards: true });
    await app.router.navigate('/a');
    expect((await timelineOf(app)).texts('.reason')).to.eql(['canActivate of /a returned undefined.']);
  });

  it('has a legend with the look of every bar, and keeps "push" and "pop" for scopes', async () => {
    const resolve = {
      now: () => 1,
      later: deferredValue(() => 2),
      never: () => Promise.reject(new Error('No')),
    };
    const app = await startInspectable([
      home,
      page('a', 'A'),
      page('b', 'B', { canActivate: () => true, onInit() {}, resolve }),
    ]);
    void app.router.push('/a');
    await app.router.settled();
    const ui = await timelineOf(app);
    expect(ui.texts('[role=option] .kind')[0]).to.equal('cover');
    expect(ui.texts('.step')).to.eql(['push /a', 'create /a']);
    await app.router.navigate('/b');
    await eventually(() => expect(ui.texts('h2')).to.eql(['/b']));
    const looks = (selector) => ui.all(selector).map((each) => getComputedStyle(each).background);
    expect(new Set(looks('.swatch')).size).to.equal(7);
    expect([...new Set(looks('.bar'))]).to.have.members(looks('.swatch'));
    expect(ui.texts('.legend li')).to.include.members([
      'push: scope opens',
      'pop: scope closes',
      'not waited for',
    ]);
  });

  it('says which step failed, and what was rolled back', async () => {
    const child = page('b', 'B', { resolve: { data: () => Promise.reject(new TypeError('Offline')) } });
    const app = await startInspectable([home, page('a', 'A', { children: [child] })]);
    await app.router.navigate('/a/b');
    const ui = await timelineOf(app);
    expect(ui.texts('.reason')).to.eql([
      'resolve of /a/b threw TypeError: Offline Rolled back 2 scopes: /a/b, /a.',
    ]);
    await app.router.navigate('/nowhere');
    await eventually(() => expect(ui.texts('.reason')[0]).to.contain('[route-not-found]'));
  });

  it('shows a running navigation, then what overtook it, and redirects', async () => {
    const app = await startInspectable([
      home,
      page('slow', 'Slow', { canActivate: () => deferred().promise }),
      page('old', 'Old', { canActivate: () => '/new' }),
      page('new', 'New'),
    ]);
    const ui = await timelineOf(app);
    app.router.navigate('/slow');
    await eventually(() => expect(ui.texts('.step')).to.eql(['canActivate /slow running']));
    await app.router.navigate('/old');
    await eventually(() => expect(ui.texts('h2')).to.eql(['/old → /new']));
    expect(ui.texts('.step')[0]).to.equal('canActivate /old to /new');
    await ui.press(ui.find('[role=listbox]'), 'ArrowDown');
    expect(ui.texts('.reason')).to.eql(['Overtaken by the navigation to /old.']);
    expect(ui.texts('.step')).to.eql(['canActivate /slow abandoned']);
    await ui.filter('superseded');
    expect(ui.texts('[role=option] .name')).to.eql(['/slow']);
  });

  it("lists evictions and nested routers' navigations, and no other app's", async () => {
    const render = () => html`<route-shell .routes=${[page('', 'In')]}></route-shell>`;
    await startInspectable([home]);
    const app = await startInspectable([
      { ...home, keepAlive: true },
      { path: 'a', render },
    ]);
    await app.router.navigate('/a');
    await flush();
    await app.router.evict();
    expect((await timelineOf(app)).texts('[role=option] .kind')).to.eql([
      'evict',
      'nested start',
      'navigate',
      'start',
    ]);
  });

  it('keeps the last 100 navigations only', async () => {
    const app = await startInspectable([home]);
    for (let i = 1; i <= 130; i++) await app.router.navigate(`/?n=${i}`);
    const names = (await timelineOf(app)).texts('[role=option] .name');
    expect([names.length, names[0], names.at(-1)]).to.eql([100, '/?n=130', '/?n=31']);
  });
});
