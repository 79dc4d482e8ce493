import { expect } from '@open-wc/testing';
import { fakeApi, useShop } from '../app/test-support.js';
import { NetworkError } from '../network/network.js';
import { BookCubit } from './book-cubit.js';

describe('a book page', () => {
  const mountShop = useShop();

  it('has a cubit of its own, which closes with it', async () => {
    const app = await mountShop('/shop/books/atlas');
    const first = app.get(BookCubit);
    expect(app.page?.shadowRoot?.textContent).to.contain('About atlas');

    await app.navigate('/shop/books/ballads');
    expect(first.isClosed).to.equal(true);
    expect(app.get(BookCubit).state?.blurb).to.equal('About ballads');
  });

  it('is parked, not closed, while another tab is on show', async () => {
    const app = await mountShop('/shop/books/atlas');
    const cubit = app.get(BookCubit);
    await app.navigate('/shop/cart');
    await app.navigate('/shop/books', { resume: true });
    expect(app.get(BookCubit)).to.equal(cubit);
  });

  it('is rolled back when its details cannot be fetched', async () => {
    const failure = new NetworkError('down');
    const app = await mountShop('/shop/books', [fakeApi({ details: () => Promise.reject(failure) })]);
    const { page, openScopes } = app;

    expect(await app.navigate('/shop/books/atlas').catch((error) => error)).to.equal(failure);
    expect(app.page).to.equal(page);
    expect(app.openScopes).to.deep.equal(openScopes);
  });
});
