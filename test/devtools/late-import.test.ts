import { expect } from '@open-wc/testing';
import { html } from 'lit';
import { Bind, Cubit, WatchingElement, inject, token } from 'scopeway';
import { page, startApp } from '../support/app.js';

it('catches up with an app that was running before the inspector was imported', async () => {
  class Cart extends Cubit<number> {}
  class Loose extends Cubit<number> {}
  class CartPage extends WatchingElement {
    render() {
      return this.watch(Cart);
    }
  }
  const [Api, Passed] = [token('Api'), token('Passed')];
  const { router, container } = await startApp(
    [
      page('', 'Home', {
        name: 'home',
        keepAlive: true,
        bindings: [Bind.singleton(token('Holder'), () => [new Loose(2)])],
      }),
      page('a', 'A', { bindings: [Bind.singleton(Passed, () => inject(Api))] }),
      { path: 'cart', component: CartPage },
    ],
    {
      bindings: [Bind.singleton(Cart, () => new Cart(1)), Bind.singleton(Api, () => ({}))],
      layout: html`<route-outlet></route-outlet><scope-inspector leak-delay="0"></scope-inspector>`,
    },
  );
  expect(customElements.get('scope-inspector')).to.equal(undefined);
  await import('scopeway/devtools');
  const inspector = container.querySelector('scope-inspector');
  await inspector.updateComplete;
  await router.navigate('/a');
  await router.navigate('/cart');
  await router.settled();

  const { scopes, navigations, injections, leaks } = inspector.snapshot();
  expect(scopes.map(({ route, status }) => `${route} ${status}`)).to.eql([
    'undefined active',
    '/ parked',
    '/cart active',
  ]);
  expect(scopes[0].bindings.find(({ label }) => label === 'Cart').value).to.equal('1');
  expect(scopes[1].bindings.at(-1)).to.include({ label: 'Loose', kind: 'unbound', value: '2' });
  expect(navigations.map(({ urls }) => urls[0])).to.eql(['/a', '/cart']);
  expect(injections.map(({ by, of }) => `${by.label} > ${of.label}`)).to.eql(['CartPage > Cart']);
  expect(leaks.reachable.map(({ label }) => label)).not.to.include('Passed');
});
