import { expect } from '@open-wc/testing';
import { LitElement, html } from 'lit';
import { deepQueryAll, onTeardown, page, startApp } from '../../support/app.js';
import { deferred, flush } from '../../support/async.js';
import { real } from '../../support/real.js';

/** `close` is sent with a frame, and `toggle` in a task. */
async function events() {
  await new Promise(requestAnimationFrame);
  await new Promise(requestAnimationFrame);
  await flush();
}

function focused() {
  let element = document.activeElement!;
  while (element.shadowRoot?.activeElement) element = element.shadowRoot.activeElement;
  return element;
}

const next = (type: string) =>
  new Promise((resolve) => document.addEventListener(type, resolve, { once: true }));

class Wrapper extends LitElement {
  render = () =>
    html`<slot></slot>
      <dialog id="deep">deep</dialog>`;
}
customElements.define('layer-wrapper', Wrapper);

class Busy extends LitElement {
  render = () => html`
    <button id="open">open</button>
    <dialog id="upper"><button>first</button><input id="field" /></dialog>
    <layer-wrapper
      ><dialog id="lower"><button id="more">more</button></dialog></layer-wrapper
    >
    <dialog id="light" closedby="any">light</dialog>
    <button id="invoker" popovertarget="menu">menu</button>
    <div id="submenu" popover>sub</div>
    <div id="menu" popover><button id="sub" popovertarget="submenu">more</button></div>
    <div id="toast" popover="manual">toast</div>
    <div id="film">film</div>
    <route-outlet></route-outlet>
  `;
}

async function start(routes: any[] = [], options = {}) {
  let presses = 0;
  const button = () => html`<button id="press" @click=${() => presses++}>press</button>`;
  const app = await startApp(
    [{ path: '', component: Busy, keepAlive: true }, { path: 'b', render: button }, ...routes],
    { error: button, pendingDelay: 0, pendingMinimum: 0, ...options },
  );
  await flush();
  const $ = (id: string) => deepQueryAll(app.container, `#${id}`)[0];
  const takesClicks = async () => {
    const before = presses;
    await real.clickOn($('press'));
    return presses > before;
  };
  const heard: string[] = [];
  const listen = async () => {
    await events();
    for (const element of deepQueryAll(app.container, 'dialog, [popover]'))
      for (const type of ['close', 'cancel', 'toggle', 'beforetoggle'])
        element.addEventListener(type, () => heard.push(`${type} ${element.id}`));
  };
  const inTopLayer = () => deepQueryAll(app.container, ':modal, :popover-open').map(({ id }) => id);
  return { ...app, $, button, takesClicks, heard, listen, inTopLayer };
}

describe('a modal dialog in a hidden page', () => {
  const ways = {
    parked: async ({ router }) => (await router.navigate('/b'), () => router.navigate('/')),
    covered: async ({ router }) => (void router.push('/b'), await router.settled(), () => router.pop()),
    'behind an error view': async ({ router }) => (
      await router.navigate('/fails'),
      () => router.navigate('/')
    ),
    'behind a pending view': async ({ router, $ }) => {
      void router.navigate('/slow');
      while (!$('press')) await flush();
      return () => router.navigate('/');
    },
  };
  for (const [way, hide] of Object.entries(ways)) {
    it(`does not block the page on show while ${way}, and comes back unannounced`, async () => {
      const app = await start([
        page('fails', '', { onInit: () => Promise.reject(new Error('no')) }),
        page('slow', '', { canActivate: () => deferred().promise, pending: () => app.button() }),
      ]);
      const dialog = app.$('deep');
      dialog.showModal();
      dialog.returnValue = 'draft';
      await app.listen();
      const comeBack = await hide(app);
      expect(await app.takesClicks()).to.equal(true);
      await real.press('Escape');
      await comeBack();
      await events();
      expect([app.inTopLayer(), dialog.returnValue, app.heard]).to.eql([['deep'], 'draft', []]);
      dialog.close();
      await events();
      expect(app.heard).to.have.members(['beforetoggle deep', 'toggle deep', 'close deep']);
    });
  }

  it('comes back in its order, with the focus, and hands the focus back as it closes', async () => {
    const { router, $, inTopLayer, takesClicks } = await start();
    $('open').focus();
    $('lower').showModal();
    $('upper').showModal();
    $('field').focus();
    await router.navigate('/b');
    expect(focused()).to.equal($('press').parentElement);
    expect(await takesClicks()).to.equal(true);
    await router.navigate('/');
    expect(focused().id).to.equal('field');
    $('upper').close();
    expect([inTopLayer(), focused().id]).to.eql([['lower'], 'more']);
    $('lower').close();
    expect(focused().id).to.equal('open');
  });

  it('stays closed if the app closes it meanwhile, and says so once', async () => {
    const { router, $, inTopLayer, listen, heard } = await start();
    $('upper').showModal();
    await listen();
    await router.navigate('/b');
    $('upper').showModal();
    $('upper').close('done');
    await events();
    await router.navigate('/');
    expect([inTopLayer(), $('upper').returnValue]).to.eql([[], 'done']);
    expect(heard).to.have.members(['beforetoggle upper', 'toggle upper', 'close upper']);
  });

  it('waits for its page if it is opened meanwhile, even in a component that is made or defined later', async () => {
    const { router, $, inTopLayer, takesClicks } = await start();
    await router.navigate('/b');
    $('upper').showModal();
    $('film').append(document.createElement('late-question'));
    await flush();
    customElements.define(
      'late-question',
      class extends LitElement {
        render = () => html`<dialog id="late">late</dialog>`;
        firstUpdated = () => this.renderRoot.querySelector('dialog')!.showModal();
      },
    );
    await flush();
    expect([await takesClicks(), inTopLayer()]).to.eql([true, []]);
    await router.navigate('/');
    expect(inTopLayer()).to.have.members(['upper', 'late']);
  });

  it('waits for its own page when only the module around that comes back', async () => {
    const children = [
      page('one', '', { keepAlive: true, render: () => html`<dialog id="inner">?</dialog>` }),
      page('two', 'two'),
    ];
    const { router, $, inTopLayer } = await start([page('m', 'm', { keepAlive: true, children })], {
      at: '/m/one',
    });
    $('inner').showModal();
    const seen: string[][] = [];
    for (const url of ['/m/two', '/b', '/m/two', '/b', '/m/one', '/b', '/m/two', '/m/one']) {
      await router.navigate(url);
      seen.push(inTopLayer());
    }
    expect(seen).to.eql([[], [], [], [], ['inner'], [], [], ['inner']]);
  });

  it('is found in a named outlet, and when it is slotted in from outside', async () => {
    customElements.define(
      'slotting-layout',
      class extends LitElement {
        render = () => html`<route-outlet></route-outlet><route-outlet name="side"></route-outlet>`;
      },
    );
    const { router, $, inTopLayer } = await start(
      [
        {
          path: 'slots',
          keepAlive: true,
          render: () => html`<slot></slot>`,
          outlets: { side: () => html`<dialog id="side">side</dialog>` },
        },
      ],
      {
        at: '/slots',
        layout: html`<slotting-layout><dialog id="slotted">slotted</dialog></slotting-layout>`,
      },
    );
    $('side').showModal();
    $('slotted').showModal();
    await router.navigate('/b');
    expect(inTopLayer()).to.eql([]);
    await router.navigate('/slots');
    expect(inTopLayer()).to.have.members(['side', 'slotted']);
  });
});

describe('popovers in a hidden page', () => {
  it('are not dismissed by clicks and keys on the page on show, and come back nested', async () => {
    const { router, $, inTopLayer, takesClicks, listen, heard } = await start();
    await real.clickOn($('invoker'));
    await real.clickOn($('sub'));
    $('toast').showPopover();
    await listen();
    await router.navigate('/b');
    expect(await takesClicks()).to.equal(true);
    await real.press('Escape');
    await router.navigate('/');
    await events();
    expect([inTopLayer(), heard]).to.eql([['submenu', 'menu', 'toast'], []]);
  });

  it('open and close as the app asks meanwhile, without closing those of the page on show', async () => {
    const { router, $, inTopLayer } = await start([
      { path: 'c', render: () => html`<p id="own" popover>own</p>` },
    ]);
    $('menu').showPopover();
    await router.navigate('/c');
    $('own').showPopover();
    $('menu').togglePopover();
    $('submenu').showPopover();
    expect(inTopLayer()).to.eql(['own']);
    await router.navigate('/');
    expect(inTopLayer()).to.eql(['submenu']);
    $('submenu').hidePopover();
    expect(inTopLayer()).to.eql([]);
  });
});

describe('a hidden page', () => {
  it('keeps a dialog that a click outside would close', async () => {
    const { router, $, takesClicks } = await start();
    $('light').show();
    await router.navigate('/b');
    await takesClicks();
    await real.press('Escape');
    await router.navigate('/');
    expect([$('light').open, $('light').getAttribute('closedby')]).to.eql([true, 'any']);
  });

  it('leaves fullscreen, and takes it again when a click brings it back', async () => {
    const { router, $ } = await start();
    onTeardown(() => document.fullscreenElement && document.exitFullscreen());
    const change = async (action: () => unknown) => {
      const changed = next('fullscreenchange');
      await action();
      await changed;
      return $('film').matches(':fullscreen');
    };
    $('open').onclick = () => $('film').requestFullscreen();
    expect(await change(() => real.clickOn($('open')))).to.equal(true);
    expect(await change(() => router.navigate('/b'))).to.equal(false);
    $('press').onclick = () => router.navigate('/');
    expect(await change(() => real.clickOn($('press')))).to.equal(true);
  });

  it('lets go of the pointer', async function () {
    const { router, $ } = await start();
    $('open').onclick = () =>
      $('film')
        .requestPointerLock()
        ?.catch(() => {});
    const answered = Promise.race([next('pointerlockchange'), next('pointerlockerror')]);
    await real.clickOn($('open'));
    await answered;
    // A browser without a window may refuse the lock.
    if (!document.pointerLockElement) this.skip();
    const released = next('pointerlockchange');
    await router.navigate('/b');
    await released;
    expect(document.pointerLockElement).to.equal(null);
  });
});
