import assert from 'node:assert/strict';
import { describe } from 'node:test';
import { eventually } from './shopper.js';
import { beginCheckout, goToReview, site, visit } from './visit.js';

describe('searching', () => {
  visit('keeps the text in the URL, through a reload and Back', 'shop/books', async (shopper) => {
    await shopper.click('Search', 'nav a');
    await shopper.type('Title, author or genre', 'jane eyre');
    await shopper.isAt('shop/search?q=jane+eyre');
    await shopper.page.reload();
    await shopper.sees('p', '1 book for “jane eyre”');
    await shopper.back();
    await shopper.isAt('shop/books');
  });

  visit('submits its form without loading the document', 'shop/search', async (shopper) => {
    await shopper.sees('h1', 'Find a book');
    site.requests.length = 0;
    // As a browser fills a field in again: with no `input` event.
    await shopper.read(`probe.visible('[name=q]')[0].value = 'dracula'`);
    await shopper.click('Find', 'button');
    await shopper.isAt('shop/search?q=dracula');
    await shopper.sees('p', '1 book for “dracula”');
    assert.ok(!site.requests.includes('index.html'));
  });
});

describe('the shelf', () => {
  visit('follows the genre in the query, on Back too', 'shop/books?genre=Unknown', async (shopper) => {
    await shopper.sees('h1', 'On the shelf');
    await shopper.click('Mystery');
    await eventually(
      () => shopper.texts('li a > b'),
      ['The Hound of the Baskervilles', 'The Woman in White'],
    );
    await shopper.back();
    await shopper.sees('h1', 'On the shelf');
    await shopper.sees('li a > b', 'Dracula');
  });
});

describe('a book page', () => {
  visit('opens without its related books, and fetches them again', 'shop/books', async (shopper) => {
    await shopper.sees('h1', 'On the shelf');
    site.missing.set('data/catalogue.json', 1);
    await shopper.click('The Woman in White');
    await shopper.sees('[role=alert] span', 'The server answered 404.');
    await shopper.sees('h1', 'The Woman in White');
    await shopper.click('Look again');
    await eventually(() => shopper.texts('li a > b'), ['The Hound of the Baskervilles']);
  });

  visit('has breadcrumbs that lead to the shelf', 'shop/books/dracula', async (shopper) => {
    await eventually(() => shopper.texts('[aria-label=Breadcrumbs] li'), ['All books', 'Dracula']);
    await shopper.click('All books');
    await shopper.isAt('shop/books');
  });
});

describe('an order', () => {
  visit('that does not exist is missing at its own URL', 'shop/orders/NONE', async (shopper) => {
    await shopper.signIn('Test Reader');
    await shopper.sees('h1', 'No such order');
    await shopper.isAt('shop/orders/NONE');
    await shopper.hasScopes('session', '/shop', 'orders tab', 'not found');
  });

  visit('is marked as sent without losing the focus', 'shop', async (shopper) => {
    await beginCheckout(shopper, { isStaff: true });
    await goToReview(shopper);
    await shopper.click('Place order');
    await shopper.sees('p', /Your order is in/);
    await shopper.click('Admin');
    await shopper.click('Mark as sent');
    await eventually(() => shopper.read('probe.textOf(probe.focused)'), 'Sent', 'focus');
  });
});

describe('what version 0.1 stored', () => {
  visit('still opens, and does not outlast a sign-out', '', async (shopper) => {
    await shopper.sees('h1', /Old books/);
    await shopper.read(`fetch('data/catalogue.json').then((response) => response.json()).then(([book]) => {
      sessionStorage['dogear:user'] = '{"name":"Old Reader","isStaff":false}';
      sessionStorage['dogear:cart'] = JSON.stringify({ lines: [{ book, quantity: 3 }] });
      sessionStorage['dogear:network'] = '"offline"';
    })`);
    await shopper.open('shop/cart');
    await shopper.sees('p', 'The network is switched off.');
    await shopper.click('Normal');
    await shopper.page.reload();
    await shopper.sees('nav a', 'Cart 3');

    await shopper.click('Sign out');
    await shopper.sees('a', 'Sign in');
    await shopper.open('shop/cart');
    await shopper.sees('h1', 'Your cart is empty');
    await shopper.sees('a', 'Sign in');
  });
});

describe('the inspector', () => {
  visit('stays open across a page load, until it is closed', '', async (shopper) => {
    await shopper.click('Open the scope inspector');
    await shopper.page.reload();
    await shopper.click('Close the inspector');
    await shopper.page.reload();
    await shopper.sees('button', /^Open the scope inspector/);
  });
});
