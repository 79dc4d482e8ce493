import { expect } from '@open-wc/testing';
import { html, render } from 'lit';
import { holdTimers, replace } from '../router/browser/support.js';
import { page, show, startApp } from '../support/app.js';
import { flush } from '../support/async.js';
import { itInDevelopment } from '../support/build.js';

/** Lets the time of grace pass, and gives the warnings so far. */
let warnings: () => Promise<string[]>;

beforeEach(() => {
  const warned: string[] = [];
  const tick = holdTimers(3000);
  replace(console, 'warn', ({ code, message }) => code && warned.push(`${code}: ${message}`));
  warnings = async () => {
    await flush();
    tick();
    return warned;
  };
});

describe('a page that stays blank', () => {
  itInDevelopment('is explained when the outlet has no shell, or the shell no router', async () => {
    show(html`<route-outlet></route-outlet><route-shell><route-outlet></route-outlet></route-shell>`);
    const warning =
      'missing-shell: A <route-outlet> has no router. Put it in a <route-shell> that has .router or .routes.';
    expect(await warnings()).to.eql([warning, warning]);
  });

  itInDevelopment('is explained when the shell has no outlet', async () => {
    await startApp([page('/', 'home')], { layout: '' });
    expect(await warnings()).to.eql([
      'missing-outlet: Route / is not shown. Put a <route-outlet> in the <route-shell>.',
    ]);
  });

  itInDevelopment(
    'is explained when a module has no outlet, looking past modules without a view',
    async () => {
      const children = [{ path: 'n', children: [page('x', 'x')] }];
      await startApp([{ path: 'm', render: () => 'm', children }], { at: '/m/n/x' });
      expect(await warnings()).to.eql([
        'missing-outlet: Route /m/n/x is not shown. Put a <route-outlet> in the view of /m.',
      ]);
    },
  );

  it('is not mentioned if the router or the outlet comes in time, or the outlet goes', async () => {
    const { container, text } = await startApp([page('/', 'home')], { layout: html`<main></main>` });
    render(html`<route-outlet></route-outlet>`, container.querySelector('main')!);
    show(html`<route-outlet></route-outlet>`).remove();
    const late = show(html`<route-shell initial-route="/"><route-outlet></route-outlet></route-shell>`);
    await flush();
    late.querySelector('route-shell')!.routes = [page('/', 'late')];
    expect([await warnings(), text(), late.textContent.trim()]).to.eql([[], 'home', 'late']);
  });
});
