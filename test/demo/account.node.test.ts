import assert from 'node:assert/strict';
import { describe } from 'node:test';
import { beginCheckout, goToReview, site, visit } from './visit.js';

describe('checking out', () => {
  visit('takes the cart through sign-in, retries the order and keeps it', 'shop', async (shopper) => {
    await beginCheckout(shopper);
    await shopper.hasScopes('session', '/shop', '/shop/checkout', '/shop/checkout/address');
    await goToReview(shopper);
    await shopper.click('Offline');
    await shopper.click('Place order');
    await shopper.sees('[role=alert]', 'Your order was not placed. The network is switched off.');

    // The first two attempts fail.
    await shopper.click('Flaky');
    await shopper.click('Place order');
    await shopper.isAt(/^shop\/orders\/\w{8}$/);
    await shopper.sees('p', 'Thank you, Test Reader. Your order is in.');
    await shopper.sees('nav a', 'Cart');
    await shopper.click('Normal');
    await shopper.back();
    await shopper.sees('h1', 'Your cart is empty');

    // Without the tab's storage, only IndexedDB can know of the order.
    await shopper.read('sessionStorage.clear()');
    await shopper.open('shop/orders');
    await shopper.signIn('Test Reader');
    await shopper.sees('li p', /1 book · £15.00$/);
    assert.equal((await shopper.texts('li h2')).length, 1);

    await shopper.click('Sign out');
    await shopper.sees('a', 'Sign in');
    await shopper.click('Orders', 'nav a');
    await shopper.signIn('Another Reader');
    await shopper.sees('h1', 'No orders yet');
  });

  visit('asks before a link, Back or sign-out discards the address', 'shop', async (shopper) => {
    await beginCheckout(shopper);
    await shopper.type('Street', '1 Example Street');
    for (const leave of [
      () => shopper.click('Search', 'nav a'),
      () => shopper.back(),
      () => shopper.click('Sign out'),
    ]) {
      await leave();
      await shopper.sees('h2', 'Leave the checkout?');
      await shopper.page.keyboard.press('Escape');
      await shopper.isAt('shop/checkout/address');
    }
    assert.equal(await shopper.read(`probe.visible('[name=street]')[0].value`), '1 Example Street');

    await shopper.click('Cart', 'nav a');
    await shopper.click('Leave', 'dialog button');
    await shopper.isAt('shop/cart');
    await shopper.hasScopes('session', '/shop', 'cart tab', '/shop/cart');
  });

  visit('keeps the leave question on show for longer than the pending delay', 'shop', async (shopper) => {
    await beginCheckout(shopper);
    await shopper.type('Street', '1');
    await shopper.click('Cart', 'nav a');
    await shopper.sees('h2', 'Leave the checkout?');
    // Timers fire in order, so the router's would have fired by the end of this one.
    await shopper.read('new Promise((resolve) => setTimeout(resolve, 400))');
    assert.ok((await shopper.texts('h2')).includes('Leave the checkout?'));
    await shopper.click('Leave', 'dialog button');
    await shopper.isAt('shop/cart');
  });

  visit('asks before a reload, which keeps the session and its cart', 'shop', async (shopper) => {
    await beginCheckout(shopper);
    await goToReview(shopper);
    const prompts: string[] = [];
    shopper.page.on('dialog', (dialog) => {
      prompts.push(dialog.type());
      dialog.accept();
    });
    await shopper.page.reload();
    await shopper.isAt('shop/checkout/address');
    await shopper.sees('nav a', 'Cart 1');
    assert.deepEqual(prompts, ['beforeunload']);
  });

  visit('empties the cart on signing out', 'shop', async (shopper) => {
    await beginCheckout(shopper);
    await shopper.click('Sign out');
    await shopper.hasScopes('/shop', 'books tab', '/shop/books');
    await shopper.click('Cart', 'nav a');
    await shopper.sees('h1', 'Your cart is empty');
  });

  visit(
    'stays on the site when `next` names another',
    'shop/sign-in?next=//example.invalid/',
    async (shopper) => {
      await shopper.signIn('Test Reader');
      await shopper.sees('h1', 'That page didn’t open');
      assert.ok(shopper.page.url().startsWith(site.url));
    },
  );
});

describe('the admin module', () => {
  visit('is fetched only for staff', 'admin', async (shopper) => {
    const chunk = site.chunkOf('admin/admin-page.ts');
    await shopper.signIn('Test Reader');
    await shopper.sees('h1', 'Staff only');
    await shopper.click('Sign out');
    await shopper.sees('a', 'Sign in');
    await shopper.click('Admin');
    await shopper.sees('h1', 'Sign in');
    assert.ok(!site.requests.includes(chunk));

    await shopper.signIn('Test Clerk', { isStaff: true });
    await shopper.sees('h2', 'A quiet day');
    await shopper.hasScopes('session', '/admin');
    assert.ok(site.requests.includes(chunk));
  });

  visit('is loaded in full when its chunk has gone, but only once', 'shop/sign-in', async (shopper) => {
    await shopper.signIn('Test Clerk', { isStaff: true });
    await shopper.isAt('shop/books');
    site.missing.set(site.chunkOf('admin/admin-page.ts'), Infinity);
    site.requests.length = 0;
    await shopper.click('Admin');
    await shopper.isAt('admin');
    await shopper.sees('h1', 'That page didn’t open');
    assert.equal(site.requests.filter((name) => name === 'index.html').length, 1);

    await shopper.open('shop/books');
    await shopper.sees('h1', 'On the shelf');
    site.missing.set(site.chunkOf('admin/admin-page.ts'), 1);
    await shopper.click('Admin');
    await shopper.sees('h1', 'Back office');
  });
});
