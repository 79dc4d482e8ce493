import { expect } from '@open-wc/testing';
import { collect } from 'scopeway/testing';
import { AuthCubit } from '../account/auth-cubit.js';
import { ATLAS, contentsOf, fakeApi, fakeOrderStore, useShop } from '../app/test-support.js';
import { CartCubit } from '../cart/cart-cubit.js';
import type { Api } from '../network/api.js';
import { NetworkError } from '../network/network.js';
import type { Order } from '../orders/order.js';
import { CheckoutCubit } from './checkout-cubit.js';
import { PlaceOrder } from './place-order.js';

describe('the checkout', () => {
  const mountShop = useShop();

  async function beginCheckout(api: Partial<Api> = {}) {
    const saved: Order[] = [];
    const app = await mountShop('/shop/cart', [fakeApi(api), fakeOrderStore(saved)]);
    app.get(CartCubit).add(ATLAS);
    await app.get(AuthCubit).signIn({ name: 'Reader', isStaff: false });
    await app.navigate('/shop/checkout');
    return { app, saved, placeOrder: app.get(PlaceOrder) };
  }

  it('allows the later steps only once there is an address', async () => {
    const { app } = await beginCheckout();
    await app.navigate('/shop/checkout/review');
    expect(app.router.current.path).to.equal('/shop/checkout/address');

    app
      .get(CheckoutCubit)
      .editAddress({ street: '1 Example Street', town: 'Exampleton', postcode: 'EX1 1EX' });
    await app.navigate('/shop/checkout/review');
    expect(app.router.current.path).to.equal('/shop/checkout/review');
  });

  it('sends the same order again after a network error, and saves it once', async () => {
    const sent: string[] = [];
    const { app, saved, placeOrder } = await beginCheckout({
      submitOrder: async ({ id }) => {
        if (sent.push(id) === 1) throw new NetworkError('dropped');
      },
    });

    await placeOrder.runAsync();
    await app.settled();
    expect(saved).to.have.length(1);
    expect(sent).to.deep.equal([saved[0]?.id, saved[0]?.id]);
    expect(app.router.current.path).to.equal(`/shop/orders/${sent[0]}`);
    expect(contentsOf(app)).to.deep.equal({});
  });

  it('does not retry a refusal, and keeps the cart', async () => {
    const refusal = new Error('sold out');
    const { app, placeOrder } = await beginCheckout({ submitOrder: () => Promise.reject(refusal) });

    expect(await placeOrder.runAsync().catch((error) => error)).to.equal(refusal);
    expect(placeOrder.attempt.value).to.equal(1);
    expect(contentsOf(app)).to.deep.equal({ atlas: 1 });
  });

  it('stops retrying when it is left', async () => {
    const { app, placeOrder } = await beginCheckout({
      submitOrder: () => Promise.reject(new NetworkError('down')),
    });
    const retrying = collect(placeOrder.isRetrying);
    const outcome = placeOrder.runAsync().catch((error) => error.name);
    await retrying.waitFor(1);

    await app.navigate('/shop/cart');
    expect(await outcome).to.equal('AbortError');
  });
});
