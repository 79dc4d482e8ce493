import assert from 'node:assert/strict';
import { it } from 'node:test';
import { inject } from 'scopeway/di';
import { ActivatedRoute, createRouter, memoryHistory } from 'scopeway/router';

it('navigates in Node, with no DOM and no URLPattern', async () => {
  const log: unknown[] = [];
  class Page {
    id = inject(ActivatedRoute).params.id;
    onInit = () => log.push(`open ${this.id}`);
    onDispose = () => log.push(`close ${this.id}`);
  }
  const router = createRouter({
    routes: [{ path: '/:id(\\d+)', component: Page }],
    history: memoryHistory('/1'),
  });
  await router.start();
  await router.navigate('/2');
  await router.dispose();
  assert.deepEqual(log, ['open 1', 'open 2', 'close 1', 'close 2']);
  assert.equal(typeof document, 'undefined');
});

it('says that browser history needs a browser', () => {
  assert.throws(() => createRouter({ routes: [] }), { code: 'invalid-argument', message: /memoryHistory/ });
});
