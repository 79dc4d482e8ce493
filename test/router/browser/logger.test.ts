import { expect } from '@open-wc/testing';
import { navigationLogger, notFound, redirect } from 'scopeway';
import { page, startApp } from '../../support/app.js';
import { replace } from './support.js';

const routes = [
  page('', 'home', { name: 'home', keepAlive: true }),
  page('a', 'a', { resolve: { secret: () => 'hunter' } }),
  page('away', '', { canActivate: () => '/a' }),
  page('moved', '', { onInit: () => redirect('/a') }),
  page('missing', '', { onInit: notFound }),
  page('no', '', { canActivate: () => false }),
  page('broken', '', { canActivate: () => Promise.reject(new Error('Oh no')) }),
];

async function withLogger(options = {}) {
  const lines: string[] = [];
  const log = (line: string) => lines.push(line.replace(/\(\d+ ms\)/, '(n ms)'));
  return { ...(await startApp(routes, { observers: [navigationLogger({ log, ...options })] })), lines };
}

describe('navigationLogger', () => {
  it('logs each navigation, its scopes and how it ended', async () => {
    const { router, lines } = await withLogger();
    router.navigate('/no');
    for (const url of ['/away', '/no', '/broken']) await router.navigate(url);
    await router.evict();
    expect(lines).to.eql([
      '#1 start /',
      '#1   open home',
      '#1 completed / (n ms)',
      '#2 navigate / -> /no',
      '#2 superseded /no (n ms)',
      '#3 navigate / -> /away',
      '#3   open /a',
      '#3 completed /a (n ms)',
      '#4 navigate /a -> /no',
      '#4 blocked /no (n ms)',
      '#5 navigate /a -> /broken',
      '#5 failed /broken (n ms): Error: Oh no',
      '#-   close home',
    ]);
  });

  it("logs steps on request, with guards' answers but no data", async () => {
    const { router, lines } = await withLogger({ steps: true });
    for (const url of ['/away', '/no', '/broken']) await router.navigate(url);
    expect(lines.filter((line) => /canActivate|resolve/.test(line))).to.eql([
      '#2   canActivate /away redirects to /a (n ms)',
      '#2   resolve /a (n ms)',
      '#3   canActivate /no refuses (n ms)',
      '#4   canActivate /broken threw Error: Oh no (n ms)',
    ]);
  });

  it('does not log a thrown redirect or notFound as an error', async () => {
    const { router, lines } = await withLogger({ steps: true });
    for (const url of ['/moved', '/missing']) await router.navigate(url);
    expect(lines.filter((line) => /onInit/.test(line))).to.eql([
      '#2   onInit /moved redirects to /a (n ms)',
      '#3   onInit /missing finds nothing (n ms)',
    ]);
  });

  it('writes to the console by default', async () => {
    const lines: string[] = [];
    replace(console, 'log', (line) => lines.push(line));
    await startApp(routes, { observers: [navigationLogger()] });
    expect(lines[0]).to.equal('#1 start /');
  });
});
