import assert from 'node:assert/strict';
import { it } from 'node:test';
import { setImmediate } from 'node:timers/promises';
import { bindQueryClient, resolveQuery } from 'scopeway/query';
import { type Route, createRouter, deferred, memoryHistory, notFound } from 'scopeway/router';

it('keeps no scope, navigation or old value for reloads, deferred values, queries and added routes', async () => {
  const refs: [string, WeakRef<object>][] = [];
  const watch = <T extends object>(name: string, value: T) => (refs.push([name, new WeakRef(value)]), value);
  const query = (name: string) =>
    resolveQuery(({ params }) => ({ queryKey: [name, params.id], queryFn: () => 1 }));
  const book: Route = {
    path: ':id',
    resolve: {
      value: ({ params }) => (params.id === 'none' ? notFound() : watch('value', {})),
      later: deferred(({ signal }) => watch('signal', signal)),
      cached: query('book'),
      cachedLater: deferred(query('reviews')),
    },
  };
  const shop = { path: 'shop', resolve: { cached: query('shop'), later: deferred(query('offers')) } };
  const router = createRouter<Route[]>({
    history: memoryHistory('/shop/0'),
    loading: 'parallel',
    bindings: [bindQueryClient()],
    routes: [{ ...shop, children: [{ path: '' }, book] }],
    observers: [
      {
        onStart: (navigation) => void watch('navigation', navigation),
        didPush: ({ scope, pattern }) => void (pattern === '/shop' || watch('scope', scope)),
      },
    ],
  });
  await router.start();
  for (const id of ['1', 'none', '2']) {
    await router.navigate(`/shop/${id}`);
    await Promise.all([router.reload(), router.updateQuery({ id }), router.reload({ fresh: id === '1' })]);
  }
  await (async () => {
    const remove = router.addRoutes([watch('route', { ...book, path: 'added/:id' })], { parent: '/shop' });
    await router.navigate('/shop/added/1');
    await remove();
  })();
  await router.settled();
  const earlier = refs.splice(0);
  await router.navigate('/shop?done');

  const alive = () => earlier.flatMap(([name, ref]) => (ref.deref() ? name : []));
  for (let tries = 0; tries < 10 && alive().length; tries++) {
    await setImmediate();
    globalThis.gc?.();
  }
  assert.ok(earlier.length > 30);
  assert.deepEqual(alive(), []);
  await router.dispose();
});
