import assert from 'node:assert/strict';
import { it } from 'node:test';
import { serve } from './site.js';

it('refuses guests, other users and bad input, and changes nothing for them', async (test) => {
  const site = await serve();
  test.after(() => site.close());
  const [owner, other] = [await site.tokenOf('gardener'), await site.tokenOf('baker')];
  const path = `/articles/${await site.publish({})}`;
  const { comment } = await site.call('POST', `${path}/comments`, { comment: { body: 'Mine' } }, owner);
  const everything = () =>
    Promise.all(
      ['/articles', `${path}/comments`, '/user'].map((each) => site.call('GET', each, undefined, owner)),
    );
  const before = await everything();

  const refused: [number, ...Parameters<typeof site.call>][] = [
    [401, 'GET', '/articles/feed'],
    [401, 'GET', '/tags', undefined, 'unknown'],
    [401, 'DELETE', path],
    [403, 'DELETE', path, undefined, other],
    [403, 'PUT', path, { article: { title: 'Taken over' } }, other],
    [403, 'DELETE', `${path}/comments/${comment.id}`, undefined, other],
    [404, 'DELETE', `${path}/comments/0`, undefined, owner],
    [404, 'PATCH', path],
    [400, 'GET', '/profiles/%E0'],
    [422, 'PUT', path, { article: { title: 'New', body: ' ' } }, owner],
    [422, 'PUT', path, { article: { title: 'New', tagList: [1] } }, owner],
    [422, 'PUT', '/user', { user: { bio: 'New', email: 'sample-baker@example.com' } }, owner],
    [422, 'POST', '/users', { user: null }],
  ];
  for (const [expected, ...request] of refused) {
    const { status, errors } = await site.call(...request);
    assert.deepEqual([status, Object.keys(errors).length > 0], [expected, true], JSON.stringify(request));
  }
  assert.equal((await fetch(`${site.url}api/users`, { method: 'POST', body: '{' })).status, 400);
  assert.deepEqual(await everything(), before);
});
