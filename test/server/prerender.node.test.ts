import assert from 'node:assert/strict';
import {
  mkdirSync,
  mkdtempSync,
  readFileSync,
  readdirSync,
  rmSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterEach, beforeEach, it } from 'node:test';
import { html } from 'lit';
import { notFound, routeLink } from 'scopeway';
import { prerender } from 'scopeway/server';
import { serve } from './support.js';

let folder: string;
let outDir: string;
beforeEach(() => (outDir = join((folder = mkdtempSync(join(tmpdir(), 'scopeway-prerender-'))), 'site/out')));
afterEach(() => rmSync(folder, { recursive: true }));

const files = () =>
  readdirSync(folder, { recursive: true, encoding: 'utf8' })
    .filter((path) => path.endsWith('.html'))
    .map((path) => path.replaceAll('\\', '/').replace(/^site\/out\//, ''))
    .sort();
const linking =
  (...hrefs: string[]) =>
  () =>
    hrefs.map((href) => html`<a href=${href}></a>`);

it('writes the listed pages and those that they link to, each once', async () => {
  const { handler } = serve({
    base: '/shop',
    routes: [
      {
        path: '',
        render: () =>
          html`<a ${routeLink('/books/é & co')}></a>
            ${linking('/shop/old', '/shop/gone', '/shop/#top', '/shop/books/2/', '/shop/books/3?page=2', '/outside', 'https://other.test/shop/x', 'mailto:a@shop.test')()}
            <a href="/shop/books/4" rel="nofollow"></a
            ><a download href="/shop/books/5"></a><!-- <a href="/shop/books/6"> -->`,
      },
      {
        path: 'books/:id',
        resolve: { text: () => '<a href="/shop/books/7">' },
        render: ({ id }) => html`Book ${id}${linking('..', '2')()}`,
      },
      { path: 'old', redirectTo: '/books/8' },
      { path: 'gone', resolve: { notFound }, render: () => '' },
      { path: 'unlisted', render: () => '' },
    ],
  });
  const pages = await prerender(handler, { urls: ['/', '/unlisted'], outDir, base: '/shop' });
  assert.deepEqual(
    files(),
    ['books/2', 'books/8', 'books/é & co', '', 'old', 'unlisted'].map((path) => join(path, 'index.html')),
  );
  assert.deepEqual(
    pages.filter(({ status }) => status !== 200),
    [
      { path: '/old', status: 302, file: join(outDir, 'old/index.html') },
      { path: '/gone', status: 404, file: undefined },
    ],
  );
  assert.equal(pages.length, 7);
  assert.match(readFileSync(join(outDir, 'books/2/index.html'), 'utf8'), /Book <!--lit-part-->2/);
  assert.match(readFileSync(join(outDir, 'old/index.html'), 'utf8'), /content="0;url=\/shop\/books\/8"/);
});

it('writes nothing outside outDir, whatever the links say', async () => {
  const hrefs = [
    '/../up',
    '/%2e%2e/%2e%2e/dots',
    '/..%2f..%2fslash',
    '/a/..%5c..%5c..%5cback',
    '/%2Ftmp',
    '/nul%00',
    '/a//b',
    '/%ZZ',
    '/index.html/x',
    '/.. /x',
    `/${'é'.repeat(200)}`,
  ];
  const { handler } = serve({ routes: [{ path: '*', render: linking(...hrefs) }] });
  await prerender(handler, { outDir });
  assert.deepEqual(files(), ['dots/index.html', 'index.html', 'up/index.html']);
  for (const url of ['/..%2f..%2fslash', '//other.test', 'https://other.test/', 'relative', '/a?b'])
    await assert.rejects(prerender(handler, { urls: [url], outDir }), { code: 'invalid-argument' });
});

it('writes through no symbolic link', async () => {
  const { handler } = serve({ routes: [{ path: '*', render: () => '' }] });
  mkdirSync(outDir, { recursive: true });
  writeFileSync(join(folder, 'mine.txt'), 'mine');
  symlinkSync(folder, join(outDir, 'link'));
  symlinkSync(join(folder, 'mine.txt'), join(outDir, 'index.html'));
  for (const url of ['/link/x', '/'])
    await assert.rejects(prerender(handler, { urls: [url], outDir }), { code: 'prerender-failed' });
  assert.deepEqual(
    [readdirSync(folder).sort(), readFileSync(join(folder, 'mine.txt'), 'utf8')],
    [['mine.txt', 'site'], 'mine'],
  );
});

it('stops at links without end, or follows only those that it is told to', async () => {
  const { handler } = serve({
    routes: [{ path: 'day/:n', render: ({ n }) => linking(`/day/${Number(n) + 1}`)() }],
  });
  const options = { urls: ['/day/1'], outDir };
  assert.equal((await prerender(handler, { ...options, follow: false })).length, 1);
  assert.equal((await prerender(handler, { ...options, follow: (path) => path !== '/day/4' })).length, 3);
  await assert.rejects(prerender(handler, { ...options, limit: 20 }), {
    code: 'prerender-failed',
    message: /past 20 pages, with \/day\/21/,
  });
  assert.equal(files().length, 20);
});

it('fails for a listed page that is missing, and for any page that is broken', async () => {
  const { handler } = serve({
    routes: [
      { path: '', render: linking('/broken') },
      { path: 'broken', render: () => assert.fail() },
    ],
  });
  await assert.rejects(prerender(handler, { urls: ['/typo'], outDir }), {
    code: 'prerender-failed',
    message: /\/typo was answered with 404/,
  });
  await assert.rejects(prerender(handler, { outDir }), {
    code: 'prerender-failed',
    message: /\/broken was answered with 500/,
  });
  await assert.rejects(prerender(handler, undefined as any), { code: 'invalid-argument' });
});
