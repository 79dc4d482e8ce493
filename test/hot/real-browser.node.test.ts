import assert from 'node:assert/strict';
import { describe, it } from 'node:test';
import { KEPT, openShop } from './support.js';

describe('an edit of a page', () => {
  it('draws a new element in the same scopes, at the same URL and scroll position', async (t) => {
    const app = await openShop(t);
    await app.go('/shop/books/1?view=wide');
    await app.read(`window.before = { scopes: router.entered.map(({ scope }) => scope), page: find('book-page'),
      length: history.length }; scrollTo(0, 1200)`);
    const update = await app.edit('book.ts', 'Likes:', 'Hearts:');

    assert.match(await app.text(), /Ada.*Cart of 2.*Book 1.*Hearts: 1/);
    assert.deepEqual(await app.lines(), ['book disposed', 'book init']);
    assert.deepEqual(
      await app.read(`[router.entered.map(({ scope }, at) => scope === before.scopes[at]), before.page.isConnected,
        history.length - before.length, location.search, scrollY]`),
      [[true, true], false, 0, '?view=wide', 1200],
    );
    assert.deepEqual(
      [update.files, update.redrawn, update.entered],
      [['src/book.ts'], ['/shop/books/:id'], []],
    );
    assert.deepEqual(
      update.kept.flatMap(({ cubits }) => cubits),
      ['Session', 'Cart', 'Likes'],
    );
    await app.click('#like');
    await app.shows('Hearts: 2');
  });

  it('follows a component, a style sheet, a base class, a mixin and a helper', async (t) => {
    const app = await openShop(t);
    await app.edit('price.ts', "'Price'", "'Cost'");
    await app.edit('format.ts', 'EUR', 'GBP');
    await app.edit('base.ts', "'Page'", "'Leaf'");
    await app.edit('base.ts', "'signed'", "'sealed'");
    await app.edit('styles.ts', 'rgb(1, 1, 1)', 'rgb(2, 2, 2)');
    assert.match(await app.text(), /Leaf, sealed Cost 2.5 GBP/);
    assert.equal(await app.read(`getComputedStyle(find('h1')).color`), 'rgb(2, 2, 2)');
    assert.match(await app.text(), KEPT);
    assert.deepEqual(new Set(await app.lines()), new Set(['book disposed', 'book init']));
  });

  it('gives a component the attributes that it has come to observe', async (t) => {
    const app = await openShop(t);
    await app.edit(
      'price.ts',
      /properties = \{([^]*)\$\{this.#label\}/,
      'properties = { cents: {}, note: {} };\n override render() { return html`${this.note}',
    );
    await app.shows('cheap 2.5 EUR');
    await app.read(`find('book-price').setAttribute('note', 'dear')`);
    await app.shows('dear 2.5 EUR');
  });

  it('keeps the page inside a module that is redrawn, and one inside the frame around all routes', async (t) => {
    const app = await openShop(t);
    await app.read(`window.page = find('book-page'); scrollTo(0, 900)`);
    await app.edit('shop.ts', '<route-outlet>', 'Open <route-outlet>');
    assert.deepEqual((await app.edit('frame.ts', 'Header', 'Top')).redrawn, ['<app-frame>']);
    assert.deepEqual((await app.edit('badge.ts', '}, $', '}! $')).redrawn, ['<user-badge>']);
    assert.match(await app.text(), /^Top Hello! Ada Cart of 2 Open Book 1.*Likes: 1/);
    assert.deepEqual(await app.read(`[page === find('book-page'), scrollY, lines]`), [true, 900, []]);
  });
});

describe('an edit of a cubit or a service', () => {
  it('enters the route that binds it afresh, with the state carried and the scopes above kept', async (t) => {
    const app = await openShop(t);
    await app.read(`window.old = router.entered.map(({ scope }) => scope); scrollTo(0, 700)`);
    const update = await app.edit('likes.ts', '+ 1', '+ 10');
    assert.deepEqual(await app.read('[old.map(({ disposed }) => disposed), scrollY]'), [[false, true], 700]);
    assert.deepEqual([update.entered, update.carried], [['/shop/books/:id'], ['Likes']]);
    assert.deepEqual(await app.lines(), ['resolved', 'book init', 'book disposed']);
    await app.click('#like');
    await app.shows('Likes: 11');
  });

  it('closes the old instance, and carries the cubits of the routes below too', async (t) => {
    const app = await openShop(t);
    const update = await app.edit('cart.ts', '#step = 1', '#step = 5');
    assert.deepEqual(update.carried, ['Cart', 'Likes']);
    assert.deepEqual(
      (await app.lines()).filter((line) => line.startsWith('cart')),
      ['cart opened', 'cart closed'],
    );
    assert.match(await app.text(), KEPT);
    await app.click('#add');
    await app.shows('Cart of 7');
  });

  it('makes a binding of the root afresh, and leaves its neighbours', async (t) => {
    const app = await openShop(t);
    const update = await app.edit('services.ts', '`Book $', '`Volume $');
    assert.deepEqual([update.rebound, update.kept], [['Api'], [{ scope: 'root', cubits: ['Session'] }]]);
    assert.ok((await app.lines()).includes('api closed'));
    assert.match(await app.text(), /Volume 1/);
    assert.ok((await app.edit('services.ts', "'guest'", "'stranger'")).carried.includes('Session'));
    assert.match(await app.text(), KEPT);
  });
});

describe('an edit of a route table', () => {
  it('keeps the routes that did not change, and asks none of their guards', async (t) => {
    const app = await openShop(t);
    const update = await app.edit(
      'routes.ts',
      "{ path: 'about'",
      "{ path: 'new', render: () => 'Brand new' }, { path: 'about'",
    );
    await app.edit('routes.ts', "'A book'", "'The book'");
    assert.deepEqual([update.redrawn, update.entered, await app.lines()], [[], [], []]);
    assert.equal(await app.tab.title(), 'The book - Shop');
    assert.match(await app.text(), KEPT);
    await app.go('/shop/new');
    await app.shows('Cart of 2 Brand new');
  });

  it('matches the URL again', async (t) => {
    const app = await openShop(t);
    await app.edit(
      'routes.ts',
      "{ path: 'about'",
      "{ path: 'books/1', render: () => 'The first' }, { path: 'about'",
    );
    await app.shows('Cart of 2 The first');
  });
});

describe('a broken save', () => {
  const mistakes: Record<string, [file: string, good: string, bad: string, message: RegExp]> = {
    'does not compile': ['book.ts', 'onInit() {', 'onInit( {', /book\.ts/],
    'throws as it is evaluated': ['book.ts', '= [Likes]', '= [Likes, nothing()]', /nothing is not defined/],
    'throws in a constructor': [
      'book.ts',
      '#route =',
      '#oops = nothing(); #route =',
      /nothing is not defined/,
    ],
    'throws in onInit': ['book.ts', "log('book init')", "nothing('book init')", /nothing is not defined/],
    'throws in render': ['book.ts', '${this.kind}', '${nothing()}', /nothing is not defined/],
    "throws in a cubit's constructor": [
      'cart.ts',
      "log('cart opened')",
      'nothing()',
      /nothing is not defined/,
    ],
    'imports a file that is not there': ['book.ts', './price.js', './prize.js', /prize\.js/],
    'imports a name that is not there': ['book.ts', '{ styles }', '{ sheets as styles }', /sheets/],
    'removes an export that is used': [
      'likes.ts',
      'class Likes',
      'class Hearts',
      /no longer exports Likes|Likes/,
    ],
    'injects what nothing binds': [
      'book.ts',
      '#route =',
      '#page = inject(Page); #route =',
      /Nothing binds Page/,
    ],
    'declares a route twice': [
      'routes.ts',
      "path: 'about'",
      "path: 'lazy' , title: 'x' }, { path: 'lazy'",
      /twice|lazy/,
    ],
  };

  it('shows the overlay, and the next good save recovers with everything kept', async (t) => {
    const app = await openShop(t);
    for (const [name, [file, good, bad, message]] of Object.entries(mistakes)) {
      await t.test(name, async () => {
        await app.updated(() => app.save(file, good, bad));
        await app.until(`${String(message)}.test(overlay())`);
        await app.updated(() => app.save(file, bad, good));
        await app.until(`!overlay() && ${String(KEPT)}.test(shown())`);
      });
    }
    app.errors.length = 0;
    await app.edit('book.ts', 'Likes:', 'Hearts:');
    await app.click('#like');
    await app.shows('Hearts: 2');
  });
});

describe('an edit that cannot be applied in place', () => {
  it('reloads the page, and says why in its console', async (t) => {
    const app = await openShop(t);
    const reason = await app.reloaded(() => app.save('main.ts', '<app-frame>', 'New <app-frame>'));
    assert.match(reason, /the statement at src\/main\.ts:9 has changed, and cannot be run twice/);
    await app.shows('New Header Hello, guest');
  });
});
