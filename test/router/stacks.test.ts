import { expect } from '@open-wc/testing';
import { logged, page, scopeTree, startApp } from '../support/app.js';

async function stackApp(picker = {}) {
  const log: string[] = [];
  const children = [logged(log, 'items/:id', 'item'), logged(log, 'pick', 'picker', picker)];
  const wizard = page('/wizard', 'wizard', {
    name: 'wizard',
    children: [page(':step', 'step', { name: 'step' })],
  });
  const app = await startApp([logged(log, '/shop', 'shop', { children }), wizard, page('/out', 'out')], {
    at: '/shop/items/1',
  });
  log.length = 0;
  /** Pushes, and gives the promise of the result once the page is on show. */
  const push = async (url: string) => {
    const result = app.router.push(url);
    await app.router.settled();
    return { result };
  };
  return { ...app, push, take: (pattern = /./) => log.splice(0).filter((line) => pattern.test(line)) };
}

describe('a stack', () => {
  it('covers a page and keeps it alive; pop closes the top one and gives its result', async () => {
    const { router, push, take, text, history } = await stackApp();
    const { result } = await push('/shop/pick');
    expect([text(), router.canPop, take(/^(item|shop)/)]).to.eql([
      'shop picker',
      true,
      ['item element onHide'],
    ]);
    expect(router.entered.map(({ status }) => status)).to.eql(['active', 'covered', 'active']);
    expect(await router.pop('blue')).to.eql({ status: 'completed' });
    expect(await result).to.equal('blue');
    expect(take()).to.eql([
      'picker canDeactivate',
      'item element onShow',
      'picker element onDispose',
      'picker onDispose',
      'picker service closed',
    ]);
    expect([text(), router.canPop, router.current.path, history.index]).to.eql([
      'shop item',
      false,
      '/shop/items/1',
      0,
    ]);
  });

  it('pops on Back, with no result', async () => {
    const { router, push, text } = await stackApp();
    const { result } = await push('/out');
    router.back();
    expect([await result, text(), scopeTree(router.scope)]).to.eql([
      undefined,
      'shop item',
      ['shop', '  item'],
    ]);
  });

  it('gives the same page a scope of its own each time, and keeps the module throughout', async () => {
    const { router, push, take } = await stackApp();
    const [, below] = router.entered;
    await push('/shop/items/1');
    await push('/out');
    await push('/shop/items/1');
    expect(scopeTree(router.scope)).to.eql(['shop', '  item', '  item', '  item', '/out']);
    await router.pop();
    await router.pop();
    await router.pop();
    expect([router.entered[1] === below, below.scope.disposed]).to.eql([true, false]);
    expect(take(/service/)).to.eql([
      'item service made',
      'item service made',
      'item service closed',
      'item service closed',
    ]);
  });

  it('stays as it is when the top page refuses to be left', async () => {
    const { router, push, text, history } = await stackApp({ canDeactivate: () => false });
    await push('/shop/pick');
    expect(await router.pop(1)).to.eql({ status: 'blocked' });
    router.back();
    await router.settled();
    expect([text(), router.canPop, history.index]).to.eql(['shop picker', true, 1]);
  });

  it('settles a push that is blocked, fails, is invalid or is overtaken', async () => {
    const { router } = await stackApp({ canActivate: () => false });
    const results = [
      await router.push('/shop/pick'),
      await router.push('/nowhere'),
      await router.push('//host'),
      router.push('/out'),
    ];
    await router.navigate('/shop/items/2');
    expect([await Promise.all(results), router.canPop]).to.eql([
      [undefined, undefined, undefined, undefined],
      false,
    ]);
  });

  it('has nothing to pop at the bottom, and pops once for a double click', async () => {
    const { router, push } = await stackApp();
    expect(await router.pop()).to.eql({ status: 'blocked' });
    await push('/out');
    await push('/shop/pick');
    router.pop();
    await router.pop();
    expect(router.current.path).to.equal('/out');
  });

  it('keeps moves within the pushed route on the stack, and pops past all of them', async () => {
    const { router, push, history } = await stackApp();
    const { result } = await push('/wizard/1');
    await router.navigate('/wizard/2');
    await router.navigate('/out', { replace: true });
    await router.pop('done');
    expect([await result, router.current.path, history.index]).to.eql(['done', '/shop/items/1', 0]);
  });

  it('closes when the app navigates elsewhere, after asking the covered pages', async () => {
    const { router, push, take } = await stackApp();
    const { result } = await push('/wizard/1');
    await router.navigate('/out');
    expect([await result, scopeTree(router.scope)]).to.eql([undefined, ['/out']]);
    expect(take(/canDeactivate/)).to.eql(['item canDeactivate', 'shop canDeactivate']);
  });

  it('pops until a path or a test, and gives the result to the page that is revealed', async () => {
    const { router, push } = await stackApp();
    const pushes = [
      await push('/out'),
      await push('/wizard/1'),
      await push('/shop/pick'),
      await push('/wizard/2'),
    ];
    expect(await router.popUntil('/missing')).to.eql({ status: 'blocked' });
    await router.popUntil(({ params }) => params.step === '1', 'a');
    await router.popUntil('/shop/items/1/', 'b');
    expect(await Promise.all(pushes.map(({ result }) => result))).to.eql(['b', undefined, 'a', undefined]);
  });

  it('is replaced whole by replaceStack', async () => {
    const { router, push } = await stackApp();
    const { result } = await push('/wizard/1');
    await router.replaceStack('/wizard/2');
    expect([await result, router.canPop, scopeTree(router.scope)]).to.eql([
      undefined,
      false,
      ['wizard', '  step'],
    ]);
    expect([await router.pop(), router.current.path]).to.eql([{ status: 'blocked' }, '/wizard/2']);
  });

  it('does not bring a covered page back through replaceStack', async () => {
    const { router, push, take } = await stackApp();
    await push('/out');
    await router.replaceStack('/shop/items/1');
    expect(take(/^item service/)).to.eql(['item service made', 'item service closed']);
  });

  it("asks a covered module's guard on the way back into it, unless that is a pop", async () => {
    const { router, push, take } = await stackApp();
    await push('/out');
    await router.pop();
    await push('/out');
    expect(take(/canActivate/)).to.eql([]);
    await router.navigate('/shop/pick');
    expect(take(/canActivate/)).to.eql(['shop canActivate', 'picker canActivate']);
  });

  it('keeps a push waiting while its error view can retry it, and no longer', async () => {
    let input;
    let isDown = true;
    const { router, push } = await stackApp({
      onInit: () => isDown && Promise.reject(new Error()),
      error: (given) => ((input = given), 'failed'),
    });
    const dismissed = await push('/shop/pick');
    input.dismiss();
    const overtaken = await push('/shop/pick');
    const retried = await push('/shop/pick');
    isDown = false;
    input.retry();
    await router.settled();
    await router.pop('red');
    expect([await dismissed.result, await overtaken.result, await retried.result]).to.eql([
      undefined,
      undefined,
      'red',
    ]);
  });

  it('gives the result of a pop that a sign-out interrupts', async () => {
    const { router, push } = await stackApp();
    await router.locator.pushScope();
    await router.settled();
    const { result } = await push('/out');
    router.pop('red');
    await router.locator.popScope();
    expect(await result).to.equal('red');
  });

  it('closes a pushed keepAlive page when it is popped', async () => {
    const { router, push } = await stackApp({ keepAlive: true });
    await push('/shop/pick');
    await router.pop();
    expect(scopeTree(router.scope)).to.eql(['shop', '  item']);
  });

  it('covers the page again when Forward returns to a pushed one', async () => {
    const { router, push, take, text } = await stackApp();
    await push('/shop/pick');
    await router.pop();
    router.forward();
    await router.settled();
    expect([text(), router.canPop]).to.eql(['shop picker', true]);
    await router.pop();
    expect([text(), take(/^item service/)]).to.eql(['shop item', []]);
  });

  it('pops through the history, once, from a pushed page whose stack is gone', async () => {
    const { router, push, history } = await stackApp();
    await router.navigate('/shop/items/2');
    await push('/wizard/1');
    await router.navigate('/out');
    router.back();
    await router.settled();
    expect([router.canPop, scopeTree(router.scope)]).to.eql([true, ['wizard', '  step']]);
    router.pop();
    expect([await router.pop(), router.current.path, history.index]).to.eql([
      { status: 'completed' },
      '/shop/items/2',
      1,
    ]);
  });

  it('settles its pushes when the router is disposed', async () => {
    const { router, push } = await stackApp();
    const { result } = await push('/out');
    await router.dispose();
    expect(await result).to.equal(undefined);
  });
});
