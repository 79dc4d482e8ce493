import { expect } from '@open-wc/testing';
import { lazySingleton, page, routeModule, routesOf } from 'scopeway/annotations';
import { Scope } from 'scopeway/di';
import { errorOf } from '../support/async.js';

@lazySingleton({ scope: 'shop' })
class Cart {}
class Catalog {}

@routeModule({
  path: '/shop',
  scope: 'shop',
  bindings: [Catalog],
  children: [{ path: '', redirectTo: 'items' }],
})
class Shop {}

@page({ path: 'items', parent: Shop, title: 'Items' })
class Items {}

@page({ path: '/about' })
class About {}

describe('routesOf', () => {
  it('nests pages under their parents, listed or not, after the children that those declare', () => {
    const [shop, about, ...others] = routesOf([Items, About, Items, Cart]);
    expect([shop?.component, about?.component, others]).to.eql([Shop, About, []]);
    expect(shop?.children).to.eql([
      { path: '', redirectTo: 'items' },
      { path: 'items', title: 'Items', component: Items, bindings: [] },
    ]);
  });

  it('adds the group that a route names to its own bindings', () => {
    const scope = new Scope({ bindings: routesOf([Shop, Cart])[0]?.bindings });
    expect([scope.has(Cart), scope.has(Catalog)]).to.eql([true, true]);
  });

  const misuses: [string, () => unknown][] = [
    ['List its classes in routesOf too', () => routesOf([Shop])],
    ['needs a path', () => page({} as any)],
    ['is not a @routeModule class', () => page({ path: 'a', parent: About })],
    ['circular import', () => page({ path: 'a', parent: undefined })],
    ['two route annotations', () => page({ path: '/again' })(About)],
  ];
  for (const [message, misuse] of misuses) {
    it(`refuses a mistake with: ${message}`, async () => {
      const error = await errorOf(misuse);
      expect(error.code).to.equal('invalid-route');
      expect(error.message).to.include(message);
    });
  }
});
