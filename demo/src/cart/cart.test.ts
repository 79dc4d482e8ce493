import { expect } from '@open-wc/testing';
import { blocTest, createTestScope } from 'scopeway/testing';
import { AuthCubit } from '../account/auth-cubit.js';
import { ATLAS, BALLADS, contentsOf, useShop } from '../app/test-support.js';
import { CartCubit } from './cart-cubit.js';
import { EMPTY_CART, totalOf } from './cart.js';
import { SavedCart } from './saved-cart.js';

const READER = { name: 'Reader', isStaff: false };
const WRAP = { id: 'stars', name: 'Midnight', price: 250 };

describe('the cart', () => {
  const mountShop = useShop();

  it('counts copies of a book on one line, and drops the wrapping with the last book', async () => {
    await using scope = createTestScope({ bindings: [SavedCart, CartCubit] });
    await blocTest({
      build: () => scope.get(CartCubit),
      seed: { lines: [{ book: ATLAS, quantity: 1 }], wrapping: WRAP },
      act: (cart) => {
        cart.add(ATLAS);
        cart.setQuantity(ATLAS, 0);
      },
      expect: [{ lines: [{ book: ATLAS, quantity: 2 }], wrapping: WRAP }, EMPTY_CART],
    });
  });

  it('adds up books, wrapping and delivery', () => {
    const lines = [
      { book: ATLAS, quantity: 2 },
      { book: BALLADS, quantity: 1 },
    ];
    expect(totalOf({ lines, wrapping: WRAP }, { id: 'van', name: 'Van', price: 450 })).to.equal(2950);
  });

  it('survives moving between books, and is closed on leaving the shop', async () => {
    const app = await mountShop('/shop/books/atlas');
    const cart = app.get(CartCubit);
    cart.add(ATLAS);

    await app.navigate('/shop/books/ballads');
    expect(app.get(CartCubit)).to.equal(cart);

    await app.navigate('/');
    expect(cart.isClosed).to.equal(true);
    await app.navigate('/shop/cart');
    expect(contentsOf(app)).to.deep.equal({});
  });

  it('passes its books to the cart that signing in opens', async () => {
    const app = await mountShop('/shop/cart');
    const guestCart = app.get(CartCubit);
    guestCart.add(ATLAS);

    await app.get(AuthCubit).signIn(READER);
    await app.settled();
    expect(guestCart.isClosed).to.equal(true);
    expect(contentsOf(app)).to.deep.equal({ atlas: 1 });
  });

  it('is kept for a signed-in shopper until the dispatcher tells it of the sign-out', async () => {
    const app = await mountShop('/');
    await app.get(AuthCubit).signIn(READER);
    await app.navigate('/shop/cart');
    app.get(CartCubit).add(BALLADS);
    await app.navigate('/');
    await app.navigate('/shop/cart');
    expect(contentsOf(app)).to.deep.equal({ ballads: 1 });

    await app.get(AuthCubit).signOut();
    await app.settled();
    expect(contentsOf(app)).to.deep.equal({});
  });

  it('learns of a sign-out that happened while it was closed', async () => {
    const app = await mountShop('/shop/cart');
    app.get(CartCubit).add(ATLAS);
    await app.get(AuthCubit).signIn(READER);
    await app.navigate('/');
    await app.get(AuthCubit).signOut();

    await app.navigate('/shop/cart');
    expect(contentsOf(app)).to.deep.equal({});
  });
});
