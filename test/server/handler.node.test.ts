import assert from 'node:assert/strict';
import { describe, it } from 'node:test';
import { html } from 'lit';
import {
  Bind,
  Locator,
  Reply,
  Router,
  Scope,
  inject,
  memoryHistory,
  notFound,
  redirect,
  token,
} from 'scopeway';
import { createHandler } from 'scopeway/server';
import { DOCUMENT, never, serve } from './support.js';

const page = (text: string) => () => html`<h1>${text}</h1>`;
const error = ({ error }: any) => html`<p>Sorry: ${error.message} ${error.stack} ${error.cause}</p>`;
const failing = () => Promise.reject(new Error('the password is hunter2'));

describe('statuses', () => {
  it('answers 200 with the page in the document, and HEAD without a body', async () => {
    const { get, errors } = serve({ routes: [{ path: '', title: 'Home', render: page('Hello') }] });
    const { status, headers, text, markup } = await get('/');
    assert.deepEqual([status, headers.get('content-type'), text], [200, 'text/html; charset=utf-8', 'Hello']);
    assert.deepEqual(markup.match(/<title>.*<\/title>/g), ['<title>Home</title>']);
    const head = await get('/', { method: 'HEAD' });
    assert.deepEqual(
      [head.status, head.headers.get('content-type'), head.body],
      [200, 'text/html; charset=utf-8', ''],
    );
    assert.deepEqual(errors, []);
  });

  it('answers 302 for every kind of redirect, and runs nothing of the page that it leads to', async () => {
    const ran: string[] = [];
    const { get, errors } = serve({
      base: '/app/',
      routes: [
        { path: 'field/:id', redirectTo: '/new/:id' },
        { path: 'guard', canActivate: () => '/new/1?from=guard#top', render: page('') },
        { path: 'thrown', resolve: { x: () => redirect('/new/2') }, render: page('') },
        { path: 'hook', onInit: () => void inject(Router).navigate('/new/3'), render: page('') },
        { path: 'void', redirectTo: '/no/such/route' },
        {
          path: 'new/:id',
          canMatch: () => ran.push('guard'),
          resolve: { x: () => ran.push('resolver') },
          render: page(''),
        },
      ],
    });
    const answers: unknown[] = [];
    for (const path of ['field/a%20b?q=1', 'guard', 'thrown', 'hook', 'void']) {
      const { status, headers, body } = await get(`/app/${path}`);
      answers.push(`${status} ${headers.get('location')}${body}`);
    }
    assert.deepEqual(answers, [
      '302 /app/new/a%20b?q=1',
      '302 /app/new/1?from=guard#top',
      '302 /app/new/2',
      '302 /app/new/3',
      '302 /app/no/such/route',
    ]);
    assert.deepEqual([ran, errors], [[], []]);
  });

  it('answers 403 for a refusal, without the page or its data', async () => {
    const { get, errors } = serve({
      error,
      routes: [
        {
          path: 'a',
          resolve: { x: () => 'secret' },
          children: [{ path: 'b', canActivate: () => false, render: page('secret') }],
        },
      ],
    });
    const { status, body, text } = await get('/a/b');
    assert.deepEqual([status, text, errors], [403, 'This page could not be opened. Forbidden', []]);
    assert.doesNotMatch(body, /secret/);
  });

  it('answers 404 for notFound(), no route and a path outside base, and reports none of them', async () => {
    const routes = [{ path: 'books/:id', resolve: { book: notFound }, render: page('Book') }];
    const withView = serve({ routes, notFound: page('Gone') });
    const without = serve({ routes, base: '/app' });
    const answers = await Promise.all([
      withView.get('/books/1'),
      withView.get('/x'),
      without.get('/app/x'),
      without.get('/apple'),
    ]);
    assert.deepEqual(
      answers.map(({ status, text }) => `${status} ${text}`),
      ['404 Gone', '404 Gone', '404 This page could not be opened. Not Found', '404 Not Found'],
    );
    assert.deepEqual([withView.errors, without.errors], [[], []]);
  });

  const FAILURES = {
    resolver: { resolve: { x: failing }, render: page('') },
    guard: { canActivate: failing, render: page('') },
    'lazy route': { load: failing },
    template: { render: () => html`${{ toString: () => assert.fail('the password is hunter2') }}` },
    head: { head: () => assert.fail('the password is hunter2'), render: page('') },
  };
  for (const [name, fields] of Object.entries(FAILURES)) {
    it(`answers 500 with the error view and none of the error's text when a ${name} fails`, async () => {
      const seen: [any, Request][] = [];
      const { get } = serve({
        error,
        onError: (...args) => void seen.push(args),
        canActivate: () => inject(Reply).headers.set('cache-control', 'public, max-age=600'),
        routes: [{ path: 'x', ...fields }],
      });
      const { status, headers, body, text } = await get('/x');
      assert.deepEqual([status, headers.get('cache-control')], [500, 'no-store']);
      assert.match(text, /^Sorry: Internal Server Error/);
      assert.doesNotMatch(body, /hunter2|\.ts/);
      assert.deepEqual(
        seen.map(([{ message }, { url }]) => [message, url]),
        [['the password is hunter2', 'http://shop.test/x']],
      );
    });
  }

  it('still answers 500 if the error view, the document or onError fails too', async (t) => {
    const logged = t.mock.method(console, 'error', () => {});
    const routes = [{ path: '', resolve: { x: failing }, render: page('') }];
    const answers = await Promise.all([
      serve({ routes, error: () => assert.fail() }).get('/'),
      serve({ routes, error: () => html`${{ toString: () => assert.fail() }}` }).get('/'),
      serve({ routes, document: failing }).get('/'),
      serve({ routes, document: () => '<p>no marks' }).get('/'),
      serve({ routes, bindings: [undefined as any] }).get('/'),
      serve({ routes, onError: () => assert.fail() }).get('/'),
    ]);
    for (const { status, text } of answers)
      assert.match(`${status} ${text}`, /^500 .*Internal Server Error$/);
    assert.equal(logged.mock.callCount(), 2);
  });

  it('answers 400 for an invalid URL, and 405 for other methods', async () => {
    const { get, errors } = serve({ routes: [{ path: '*', render: page('Any') }] });
    for (const path of ['//other.test/x', '/\\other.test', `/${'x'.repeat(20_000)}`])
      assert.equal((await get(path)).status, 400);
    const { status, headers } = await get('/', { method: 'POST' });
    assert.deepEqual([status, headers.get('allow'), errors], [405, 'GET, HEAD', []]);
    assert.equal((await get('/%E0%A4%A')).status, 200);
  });

  it('answers 504 for a resolver that never ends, aborts it and closes its scope', async () => {
    const log: string[] = [];
    const stuck = ({ signal }) => (signal.addEventListener('abort', () => log.push('aborted')), never());
    const { get, errors } = serve({
      timeout: 30,
      error,
      pending: page('Wait'),
      pendingDelay: 0,
      bindings: [Bind.value(token('app'), 0, { dispose: () => log.push('app') })],
      routes: [
        {
          path: '',
          bindings: [Bind.value(token('route'), 0, { dispose: () => log.push('route') })],
          resolve: { stuck },
          render: page(''),
        },
      ],
    });
    const { status, text } = await get('/');
    assert.equal(status, 504);
    assert.match(text, /^Sorry: Gateway Timeout/);
    assert.deepEqual(
      [log, errors.map(({ code }) => code)],
      [['aborted', 'route', 'app'], ['request-timeout']],
    );
    assert.equal((await serve({ timeout: 1, routes: [], document: never }).get('/')).status, 504);
  });

  it('closes the scope when the client has gone, and opens none if it has gone already', async () => {
    const log: string[] = [];
    const client = new AbortController();
    const { get, errors } = serve({
      timeout: Infinity,
      routes: [
        {
          path: '',
          onInit: () => log.push('init'),
          onDispose: () => log.push('closed'),
          resolve: { x: () => (client.abort(), never()) },
          render: page(''),
        },
      ],
    });
    assert.equal((await get('/', { signal: client.signal })).status, 499);
    assert.equal((await get('/', { signal: client.signal })).status, 499);
    assert.deepEqual([log, errors], [['init', 'closed'], []]);
  });
});

describe('the request scope', () => {
  it('binds the request and the reply', async () => {
    const onInit = () => {
      const reply = inject(Reply);
      reply.status = Number(inject(Request).headers.get('wanted'));
      reply.headers.append('set-cookie', 'a=1');
      reply.headers.append('set-cookie', 'b=2');
    };
    const { get, errors } = serve({
      routes: [
        { path: '', onInit, render: page('Page') },
        { path: 'refused', canActivate: () => (onInit(), false), render: page('') },
        { path: 'moved', canActivate: () => (onInit(), '/'), render: page('') },
      ],
    });
    const ask = (path: string, wanted: string) => get(path, { headers: { wanted } });
    const gone = await ask('/', '410');
    assert.deepEqual([gone.status, gone.text, gone.headers.getSetCookie()], [410, 'Page', ['a=1', 'b=2']]);
    const others = await Promise.all([
      ask('/', '304'),
      ask('/refused', '401'),
      ask('/moved', '301'),
      ask('/moved', '200'),
    ]);
    assert.deepEqual([others.map(({ status }) => status), errors], [[304, 401, 301, 302], []]);
    assert.deepEqual([(await ask('/', '99')).status, errors[0].code], [500, 'invalid-argument']);
  });

  it('shares what parent binds, and leaves nothing below it', async () => {
    class Pool {
      static made = 0;
      id = ++Pool.made;
    }
    const parent = new Scope({ bindings: [Pool] });
    const { get } = serve({ parent, routes: [{ path: '', render: () => `pool ${inject(Pool).id}` }] });
    assert.deepEqual(
      [(await get('/')).text, (await get('/')).text, parent.children],
      ['pool 1', 'pool 1', []],
    );
  });

  it('answers a request that is under way when parent closes', async () => {
    const parent = new Scope();
    const { get } = serve({
      parent,
      routes: [{ path: '', resolve: { x: () => (void parent.dispose(), never()) }, render: page('') }],
    });
    assert.deepEqual([(await get('/')).status, (await get('/')).status], [500, 500]);
  });

  it('enters the routes again below an app scope that a guard pushes', async () => {
    const User = token<string>('user');
    const signIn = async () => {
      const { locator } = inject(Router);
      if (!locator.hasScope('session'))
        await locator.pushScope({ name: 'session', bindings: [Bind.value(User, 'Ann')] });
    };
    const { get, errors } = serve({
      canActivate: signIn,
      routes: [{ path: '', render: () => inject(User) }],
    });
    assert.deepEqual([(await get('/')).text, errors], ['Ann', []]);
  });

  it('loads a lazy route once, where it cannot inject from a request', async () => {
    let loads = 0;
    const { get, errors } = serve({
      routes: [
        { path: 'once', load: async () => ({ render: page(`load ${++loads}`) }) },
        { path: 'nosy', load: async () => ({ render: page(inject(Request).url) }) },
      ],
    });
    assert.deepEqual([(await get('/once')).text, (await get('/once')).text], ['load 1', 'load 1']);
    assert.deepEqual([(await get('/nosy')).status, errors[0].code], [500, 'no-injection-context']);
  });

  it('reads no route but those of the URL, whether or not it is found', async () => {
    let reads = 0;
    const counted = (route: object) => new Proxy(route, { get: (target, key) => (reads++, target[key]) });
    const others = Array.from({ length: 500 }, (_, index) =>
      counted({ path: `other/${index}`, render: page('') }),
    );
    const { get } = serve({ routes: [...others, { path: 'a', render: page('A') }], notFound: page('Gone') });
    await get('/b');
    assert.ok(reads > 500);
    reads = 0;
    assert.deepEqual([(await get('/a')).text, (await get('/b')).text, reads], ['A', 'Gone', 0]);
  });
});

describe('Location', () => {
  const { get, errors } = serve({
    routes: [
      { path: 'next', redirectTo: ({ query }) => query.get('to')! },
      { path: 'own', redirectTo: () => new URL('/login?a=1', inject(Request).url) },
      { path: 'to/*', redirectTo: '/*' },
    ],
  });

  it('is a path, whatever Host the request names', async () => {
    const headers = { host: 'forged.test', 'x-forwarded-host': 'forged.test' };
    for (const [path, location] of [
      ['/own', '/login?a=1'],
      ['/next?to=http://forged.test/x%3Fy', '/x?y'],
    ])
      assert.equal((await get(path, { headers }, 'http://forged.test')).headers.get('location'), location);
  });

  it('never leads to another site', async () => {
    const targets = [
      '//other.test',
      'https://other.test/',
      '/\\other.test',
      '/\t/other.test',
      '/.//other.test',
      'http://shop.test//other.test',
      'javascript:1',
    ];
    for (const path of [
      ...targets.map((target) => `/next?to=${encodeURIComponent(target)}`),
      '/to//other.test',
    ]) {
      const { headers } = await get(path);
      assert.equal(new URL(headers.get('location') ?? '/', 'http://shop.test').host, 'shop.test', path);
    }
    assert.deepEqual(
      errors.slice(0, targets.length).map(({ code }) => code),
      targets.map(() => 'invalid-url'),
    );
  });

  it('keeps line breaks, quotes and other scripts inside the one header', async () => {
    const { headers } = await get(`/next?to=${encodeURIComponent('/a"<é?b=\r\nset-cookie: $&')}`);
    assert.deepEqual([...headers], [['location', '/a%22%3C%C3%A9?b=set-cookie:%20$&']]);
  });
});

describe('what a server refuses', () => {
  const REFUSED: [object, string][] = [
    [{ document: undefined }, 'invalid-argument'],
    [{ document: '<!--app-html--><!--app-head-->' }, 'invalid-argument'],
    [{ timeout: 0 }, 'invalid-argument'],
    [{ build: 1 }, 'invalid-argument'],
    [{ onError: 1 }, 'invalid-argument'],
    [{ timout: 5 }, 'invalid-argument'],
    [{ routes: [{ path: '', canActivte: () => false }] }, 'invalid-route'],
    [{ routes: [{ path: '', ssr: 'false', render: page('') }] }, 'invalid-route'],
    [{ locator: new Locator() }, 'browser-only'],
    [{ history: 'hash' }, 'browser-only'],
    [{ history: memoryHistory() }, 'browser-only'],
  ];
  it('refuses bad options at once', () => {
    for (const [options, code] of REFUSED)
      assert.throws(
        () => createHandler({ routes: [], document: DOCUMENT, ...options }),
        { code },
        Object.keys(options)[0],
      );
  });

  it('adds no routes for one request, since all would get them', async () => {
    const onInit = () => inject(Router).addRoutes([{ path: 'admin', render: page('') }]);
    const { get, errors } = serve({ routes: [{ path: '', onInit, render: page('') }] });
    assert.deepEqual(
      [(await get('/')).status, errors[0].code, (await get('/admin')).status],
      [500, 'browser-only', 404],
    );
  });
});
