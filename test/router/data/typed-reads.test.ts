import { expect } from '@open-wc/testing';
import { ActivatedRoute, inject, requireParam } from 'scopeway';
import { page, startApp } from '../../support/app.js';
import { errorOf } from '../../support/async.js';
import { counter, routeOf } from './support.js';

describe('requireParam', () => {
  it("gives a parameter from a resolver's context and from ActivatedRoute", async () => {
    const resolve = { seen: (context) => requireParam(context, 'id') };
    const { router } = await startApp([page('', 'home'), page('items/:id', 'item', { resolve })]);
    await router.navigate('/items/a%20b');
    expect([router.current.data.seen, requireParam(router.current, 'id')]).to.eql(['a b', 'a b']);
  });

  it('names a parameter that is absent, misspelt or inherited from Object', async () => {
    const { router } = await startApp([page(':id?', 'item')]);
    for (const name of ['id', 'slug', 'toString']) {
      const error = await errorOf(() => requireParam(router.current, name));
      expect(error.code).to.equal('invalid-argument');
      expect(error.message).to.contain(`no parameter "${name}"`);
    }
  });
});

describe('resolved, in a title', () => {
  it('gives the new data of a route that stays, which the page does not get before the commit', async () => {
    const edition = counter();
    const title = () => `Edition ${inject(ActivatedRoute).resolved(edition)}`;
    const book = page('books/:id', 'book', { name: 'book', reuse: true, resolve: { edition }, title });
    const { router } = await startApp([page('', 'home'), book]);
    await router.navigate('/books/1');
    const seen: unknown[] = [document.title];
    router.observe({ beforeCommit: () => void seen.push(routeOf(router, 'book').resolved(edition)) });
    for (const change of [() => router.reload(), () => router.navigate('/books/2')]) {
      await change();
      seen.push(document.title);
    }
    expect(seen).to.eql(['Edition 1', 1, 'Edition 2', 2, 'Edition 3']);
  });
});
