import { expect } from '@open-wc/testing';
import { LitElement, html } from 'lit';
import { viewTransitions } from 'scopeway';
import { deepQueryAll, logged, onTeardown, page, show, startApp } from '../../support/app.js';
import { deferred, flush } from '../../support/async.js';
import { replace, startInBrowser } from './support.js';

const pages = [page('', 'home'), page('a', 'a'), page('b', 'b')];

async function animated(routes: any[], { options = {}, ...rest }: any = {}) {
  const transitions: any[] = [];
  const rejections: unknown[] = [];
  const onRejection = (event) => rejections.push(event.reason);
  addEventListener('unhandledrejection', onRejection);
  const onTransition = (transition) => {
    transitions.push(transition);
    options.onTransition?.(transition);
  };
  // Each animation lasts until the test ends it.
  show(
    html`<style>
      ::view-transition-group(*) {
        animation-duration: 1000s;
      }
    </style>`,
  );
  const app = await startApp(routes, { observers: [viewTransitions({ ...options, onTransition })], ...rest });
  const finish = async () => {
    for (const transition of transitions) transition.skipTransition();
    await app.router.settled();
  };
  onTeardown(async () => {
    await finish();
    await flush();
    removeEventListener('unhandledrejection', onRejection);
    expect([...rejections, ...app.errors]).to.eql([]);
  });
  return { ...app, transitions, finish, types: () => transitions.map(({ types }) => [...types].join(' ')) };
}

/** The names that the browser really animates, old image and new. */
async function namesIn(transition) {
  await transition.ready;
  const pseudos = document.getAnimations().map(({ effect }: any) => effect.pseudoElement as string);
  const names = pseudos.flatMap((pseudo) => /-old\((.*)\)/.exec(pseudo)?.[1] ?? []);
  return [...new Set(names)].filter((name) => pseudos.includes(`::view-transition-new(${name})`)).sort();
}

describe('viewTransitions', () => {
  it('animates a change of page, but not the first page, a query or a hash', async () => {
    const { router, transitions, text } = await animated(pages);
    await router.navigate('/?q=1');
    await router.navigate('/?q=1#end');
    expect(transitions).to.have.length(0);
    await router.navigate('/a');
    expect(text()).to.equal('a');
    expect(await namesIn(transitions[0])).to.eql(['root']);
  });

  it('takes its first picture before the page changes', async () => {
    let atStart;
    const app = await animated(pages, { options: { onTransition: () => (atStart = app.text()) } });
    await app.router.navigate('/a');
    expect(atStart).to.equal('home');
  });

  it('gives CSS the direction and the name of the route that comes or, going back, goes', async () => {
    const { router, types, transitions, finish } = await animated([
      page('', 'home'),
      page('m', 'm', {
        transition: 'slide',
        children: [page('a', 'a'), page('b', 'b', { transition: 'up' })],
      }),
    ]);
    await router.navigate('/m/a');
    await transitions[0].ready;
    expect(document.documentElement.matches(':active-view-transition-type(forward)')).to.equal(true);
    await router.navigate('/m/b');
    const back = deferred();
    router.observe({ onEnd: () => back.resolve() });
    router.back();
    await back.promise;
    expect(types()).to.eql(['forward slide', 'forward up', 'back up']);
    await finish();
  });

  it('lets a route opt out, or in', async () => {
    const routes = [
      ...pages,
      page('off', 'off', { transition: false }),
      page('on', 'on', { transition: true }),
    ];
    const all = await animated(routes);
    await all.router.navigate('/off');
    expect(all.transitions).to.have.length(0);
    const some = await animated(routes, { options: { transition: false } });
    await some.router.navigate('/a');
    await some.router.navigate('/on');
    expect(some.types()).to.eql(['forward']);
  });

  it('animates only the outlets whose view changes, however deep in shadow roots, and tidies up', async () => {
    class Frame extends LitElement {
      render() {
        return html`<route-outlet part="own" transition="inner"></route-outlet>`;
      }
    }
    customElements.define('transition-frame', Frame);
    class Module extends LitElement {
      render() {
        return html`<transition-frame exportparts="own: theirs"></transition-frame>`;
      }
    }
    const side = { side: () => html`side` };
    const { router, transitions, finish, container } = await animated(
      [
        page('', 'home'),
        { path: 'm', component: Module, children: [...pages, page('c', 'c', { outlets: side })] },
      ],
      {
        at: '/m/a',
        options: { transition: false },
        layout: html`<route-outlet transition="outer"></route-outlet>
          <route-outlet name="side" transition="side"></route-outlet>`,
      },
    );
    await router.navigate('/m/b');
    expect(await namesIn(transitions[0])).to.eql(['inner', 'root']);
    await router.navigate('/m/c');
    expect(await namesIn(transitions[1])).to.eql(['inner', 'root', 'side']);
    await finish();
    const marked = deepQueryAll(container, '[part], [exportparts]');
    expect(marked.map((each) => each.getAttribute('part') ?? each.getAttribute('exportparts'))).to.eql([
      'own: theirs',
      'own',
    ]);
    expect(document.adoptedStyleSheets).to.have.length(0);
    await router.navigate('/m/b');
    await router.navigate('/');
    expect(await namesIn(transitions[3])).to.eql(['outer', 'root']);
  });

  it('keeps the old scope open until the old page is off the screen', async () => {
    const log: string[] = [];
    const { router, transitions, finish } = await animated([logged(log, '', 'old'), page('a', 'a')]);
    await router.navigate('/a');
    await transitions[0].ready;
    await flush();
    expect(log).not.to.include('old service closed');
    await finish();
    expect(log.slice(-3)).to.eql(['old element onDispose', 'old onDispose', 'old service closed']);
  });

  it('changes the page when the transition is skipped', async () => {
    const onTransition = (transition) => transition.skipTransition();
    const { router, text } = await animated(pages, { options: { onTransition } });
    expect(await router.navigate('/a')).to.eql({ status: 'completed' });
    expect(text()).to.equal('a');
  });

  it('changes the page when the browser refuses the transition', async () => {
    show(
      html`<p style="view-transition-name: twice">1</p>
        <p style="view-transition-name: twice">2</p>`,
    );
    const { router, text } = await animated(pages);
    await router.navigate('/a');
    await router.settled();
    expect(text()).to.equal('a');
  });

  it('changes the page where there are no view transitions', async () => {
    replace(document, 'startViewTransition', undefined);
    const { router, text, transitions } = await animated(pages);
    await router.navigate('/a');
    expect([text(), transitions]).to.eql(['a', []]);
  });

  it('does not animate for a user who prefers reduced motion', async () => {
    replace(window, 'matchMedia', (query) => ({ matches: query === '(prefers-reduced-motion: reduce)' }));
    const { router, text, transitions } = await animated(pages);
    await router.navigate('/a');
    expect([text(), transitions]).to.eql(['a', []]);
  });

  it('animates the Back button and restores scroll under it, unless the browser has animated a swipe', async () => {
    const seen: string[] = [];
    const onTransition = (_, { direction }) => seen.push(direction);
    const tall = { path: '', render: () => html`<div style="height: 5000px">home</div>` };
    const { router, back, forward, where } = await startInBrowser([tall, page('a', 'a')], {
      observers: [viewTransitions({ onTransition })],
    });
    scrollTo(0, 600);
    await router.navigate('/a');
    await back();
    expect([seen, Math.round(scrollY)]).to.eql([['forward', 'back'], 600]);
    replace(PopStateEvent.prototype, 'hasUAVisualTransition', true);
    await forward();
    expect([seen.length, where()]).to.eql([2, ['/a', 'a']]);
  });

  it('does not animate the routes that an app scope enters afresh', async () => {
    const { router, transitions, text } = await animated(pages);
    const [before] = router.entered;
    await router.locator.pushScope({ name: 'session' });
    await router.settled();
    expect([text(), before.status, transitions]).to.eql(['home', 'closing', []]);
  });

  it('never shows a page that was overtaken while its transition was starting', async () => {
    const log: string[] = [];
    let newest;
    const app = await animated([page('', 'home'), logged(log, 'a', 'a'), page('b', 'b')], {
      options: { onTransition: () => (newest ??= app.router.navigate('/b')) },
    });
    expect((await app.router.navigate('/a')).status).to.equal('superseded');
    expect((await newest).status).to.equal('completed');
    expect([app.text(), app.history.entries]).to.eql(['b', ['/', '/b']]);
    expect(log).to.include('a service closed');
  });

  for (const next of ['/b', '/slow?q=1']) {
    it(`goes on to ${next} while an older transition still waits for its page`, async () => {
      const [connected, release] = [deferred(), deferred()];
      class Slow extends LitElement {
        async scheduleUpdate() {
          connected.resolve();
          await release.promise;
          super.scheduleUpdate();
        }
      }
      const { router, transitions } = await animated([...pages, { path: 'slow', component: Slow }]);
      router.navigate('/slow');
      await connected.promise;
      const newest = router.navigate(next);
      if (next === '/b') await newest;
      const outcome = await transitions[0].ready.catch((error) => error.name);
      expect([outcome, router.current.url]).to.eql(['AbortError', next]);
      release.resolve();
    });
  }
});
