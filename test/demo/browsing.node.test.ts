import assert from 'node:assert/strict';
import { describe } from 'node:test';
import { eventually } from './shopper.js';
import { site, visit } from './visit.js';

describe('browsing', () => {
  visit('keeps the cart between books, and closes it on leaving the shop', '', async (shopper) => {
    await shopper.click('Enter the shop');
    await shopper.addToCart('Moby-Dick');
    await shopper.addToCart('Treasure Island');
    await shopper.hasScopes('/shop', 'books tab', '/shop/books/:id');
    await eventually(() => shopper.page.title(), 'Treasure Island · Dogear Books');
    await shopper.back();
    await shopper.sees('h1', 'Moby-Dick');
    await shopper.sees('nav a', 'Cart 2');

    await shopper.click('Dogear');
    await shopper.hasScopes('home');
    await shopper.back();
    await shopper.sees('h1', 'Moby-Dick');
    await shopper.sees('nav a', 'Cart');
  });

  visit('opens a deep link, and again after a reload', 'shop/books?genre=Mystery', async (shopper) => {
    const titles = ['The Hound of the Baskervilles', 'The Woman in White'];
    await eventually(() => shopper.texts('li a > b'), titles);
    assert.deepEqual(await shopper.texts('[aria-label=Genres] [aria-current]'), ['Mystery']);
    await shopper.click('The Woman in White');
    await shopper.isAt('shop/books/the-woman-in-white');
    await shopper.page.reload();
    await shopper.sees('h1', 'The Woman in White');
    await shopper.back();
    await eventually(() => shopper.texts('li a > b'), titles);
  });

  visit('keeps each tab as it was left', 'shop/books/dracula', async (shopper) => {
    await shopper.click('Search', 'nav a');
    await shopper.type('Title, author or genre', 'bronte');
    await eventually(() => shopper.texts('li a > b'), ['Jane Eyre', 'Wuthering Heights']);
    site.requests.length = 0;

    await shopper.click('Books', 'nav a');
    await shopper.isAt('shop/books/dracula');
    await shopper.hasScopes('/shop', 'books tab', '/shop/books/:id', '/shop/search');
    await shopper.click('Search', 'nav a');
    await shopper.sees('p', '2 books for “bronte”');
    assert.equal(await shopper.read(`probe.visible('input[type=search]')[0].value`), 'bronte');
    assert.deepEqual(
      site.requests.filter((name) => name.startsWith('data/')),
      [],
    );
  });

  visit('returns to where the shelf was scrolled', 'shop/books', async (shopper) => {
    const book = await shopper.find('a', 'The Age of Innocence');
    await book.evaluate((link) => link.scrollIntoView());
    const position = await shopper.read('scrollY');
    assert.ok(position > 0);
    await book.click();
    await shopper.sees('h1', 'The Age of Innocence');
    await eventually(() => shopper.read('scrollY'), 0, 'scroll');
    await shopper.back();
    await eventually(() => shopper.read('scrollY'), position, 'scroll');
  });

  visit('can be used with the keyboard alone', '', async (shopper) => {
    await shopper.sees('h1', /Old books/);
    for (const text of ['Enter the shop', 'Frankenstein', 'Add to cart']) {
      await shopper.tabTo(text);
      await shopper.page.keyboard.press('Enter');
      await shopper.read('probe.router.settled()');
    }
    await shopper.sees('nav a', 'Cart 1');
    for (const text of ['1 in your cart', 'One fewer of Frankenstein']) {
      await shopper.tabTo(text);
      await shopper.page.keyboard.press('Enter');
    }
    await eventually(() => shopper.read('probe.textOf(probe.focused)'), 'Your cart is empty', 'focus');
  });

  visit('shows what was typed as text', 'shop/search', async (shopper) => {
    await shopper.type('Title, author or genre', '<b>bold</b>');
    await shopper.sees('p', '0 books for “<b>bold</b>”');
    await shopper.sees('h2', 'Nothing on the shelf for that');
  });

  visit('says that an unknown page or book is missing', 'no/such/page', async (shopper) => {
    await shopper.sees('h1', 'This page is missing');
    await shopper.open('shop/books/no-such-book');
    await shopper.sees('h1', 'This page is missing');
    await shopper.hasScopes('/shop', '/shop/*');
  });

  visit('animates a change of page', '', async (shopper) => {
    await shopper.prefer({ motion: 'no-preference' });
    await shopper.read(`window.transitions = [];
      const start = document.startViewTransition.bind(document);
      document.startViewTransition = (update) => transitions[transitions.push(start(update)) - 1];`);
    await shopper.click('Enter the shop');
    await shopper.isAt('shop/books');
    await shopper.back();
    await shopper.isAt('');
    const types = await shopper.read('transitions.map(({ types }) => [...types])');
    assert.deepEqual(types, [['forward'], ['back']]);
  });
});

describe('the gift-wrap picker', () => {
  visit('covers the cart, and gives it a result unless Back closes it', 'shop', async (shopper) => {
    await shopper.addToCart('Dracula');
    await shopper.click('Cart', 'nav a');
    await shopper.prefer({ motion: 'no-preference' });
    await shopper.click('Add gift wrap');
    await shopper.hasScopes(
      '/shop',
      'books tab',
      '/shop/books/:id',
      'cart tab',
      '/shop/cart',
      '/shop/cart/wrapping',
    );
    await shopper.click('Midnight');
    await shopper.isAt('shop/cart');
    await shopper.sees('dl', '1 book £10.50 Midnight wrap £2.50 Total £13.00');

    await shopper.click('Change the gift wrap');
    await shopper.isAt('shop/cart/wrapping');
    await shopper.back();
    await shopper.isAt('shop/cart');
    await shopper.sees('dl', /Total £13.00/);
  });

  visit('sends a direct visit to the cart', 'shop/cart/wrapping', (shopper) => shopper.isAt('shop/cart'));
});

describe('a bad network', () => {
  visit('rolls a failed book back, and opens it on retry', 'shop/books', async (shopper) => {
    await shopper.sees('h1', 'On the shelf');
    await shopper.click('Offline');
    await shopper.click('Dracula');
    await shopper.sees('p', 'The network is switched off.');
    await shopper.isAt('shop/books');
    await shopper.hasScopes('/shop', 'books tab', '/shop/books');
    await shopper.click('Go back');
    await shopper.click('Dracula');
    await shopper.sees('h1', 'That page didn’t open');

    await shopper.click('Normal');
    await shopper.click('Try again');
    await shopper.isAt('shop/books/dracula');
  });

  visit(
    'shows the pending view for a slow page, and the splash for a slow start',
    'shop',
    async (shopper) => {
      await shopper.sees('h1', 'On the shelf');
      await shopper.click('Slow');
      await shopper.withTimersHeld(async () => {
        await shopper.click('Dracula');
        await shopper.sees('p', 'Fetching it from the back…');
      });
      await shopper.sees('h1', 'Dracula');
      await shopper.withTimersHeld(async () => {
        await shopper.page.reload();
        await shopper.sees('h1', 'Opening the shop');
      });
      await shopper.sees('h1', 'Dracula');
    },
  );

  visit('recovers from a start that failed', 'shop/books', async (shopper) => {
    await shopper.click('Offline');
    await shopper.page.reload();
    await shopper.sees('h1', 'That page didn’t open');
    await shopper.hasScopes();
    assert.ok(!(await shopper.texts('button')).includes('Go back'));
    await shopper.click('Normal');
    await shopper.click('Try again');
    await shopper.sees('h1', 'On the shelf');
  });
});
