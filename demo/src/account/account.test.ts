import { expect } from '@open-wc/testing';
import { Bind } from 'scopeway';
import { ATLAS, contentsOf, useShop } from '../app/test-support.js';
import { CartCubit } from '../cart/cart-cubit.js';
import { OrderStore } from '../orders/order-store.js';
import { AuthCubit } from './auth-cubit.js';
import { CurrentUser } from './user.js';

const READER = { name: 'Reader', isStaff: false };

describe('signing in', () => {
  const mountShop = useShop();

  it('opens the session scope, and goes on to the page that asked for it', async () => {
    const app = await mountShop('/shop/cart');
    app.get(CartCubit).add(ATLAS);
    await app.navigate('/shop/checkout');
    expect(app.router.current.path).to.equal('/shop/sign-in');

    await app.get(AuthCubit).signIn(READER);
    await app.settled();
    expect(app.router.current.path).to.equal('/shop/checkout/address');
    expect(app.openScopes[0]).to.equal('session');
    expect(app.get(CurrentUser)).to.equal(READER);
  });

  it('changes nothing if the database does not open', async () => {
    const failure = new Error('no database');
    const app = await mountShop('/shop/sign-in', [
      Bind.singletonAsync(OrderStore, () => Promise.reject(failure)),
    ]);
    app.get(CartCubit).add(ATLAS);

    expect(
      await app
        .get(AuthCubit)
        .signIn(READER)
        .catch((error) => error),
    ).to.equal(failure);
    await app.settled();
    expect(app.get(AuthCubit).state).to.equal(undefined);
    expect(app.openScopes).to.deep.equal(['/shop', '/shop/sign-in']);
    expect(contentsOf(app)).to.deep.equal({ atlas: 1 });
  });
});
