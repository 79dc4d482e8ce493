import assert from 'node:assert/strict';
import { describe } from 'node:test';
import { type Shopper, eventually } from './shopper.js';
import { beginCheckout, goToReview, visit } from './visit.js';

describe('the inspector', () => {
  const instances = async (shopper: Shopper) =>
    (await shopper.texts('[role=treeitem]')).flatMap((row) => /^(Cart|Book)Cubit/.exec(row)?.[0] ?? []);

  /** Collects garbage until the leak view lists exactly these. */
  async function findsLeaks(shopper: Shopper, ...names: string[]) {
    await shopper.click('Leaks', '[role=tab]');
    await shopper.read(`document.querySelector('scope-inspector').leakDelay = 0`);
    const collect = async () => {
      await shopper.click('Collect garbage');
      return shopper.texts('.leaks li .name');
    };
    await eventually(collect, names, 'leaks');
  }

  visit(
    'shows the cart closing, and why a navigation was rolled back',
    'shop/books/dracula',
    async (shopper) => {
      await shopper.click('Open the scope inspector');
      await shopper.click('Add to cart');
      await shopper.sees('[role=treeitem]', /^CartCubit .*quantity: 1/);
      await eventually(() => instances(shopper), ['CartCubit', 'BookCubit']);
      await shopper.click('Dogear');
      await eventually(() => instances(shopper), []);

      await shopper.click('Offline');
      await shopper.back();
      await shopper.click('Timeline', '[role=tab]');
      await shopper.sees('.reason', /The network is switched off.*Rolled back 3 scopes/);
    },
  );

  visit(
    'stays open across a page load, at its tab, until it is closed',
    'shop/books/dracula',
    async (shopper) => {
      await shopper.click('Open the scope inspector');
      await shopper.click('Timeline', '[role=tab]');
      await shopper.page.reload();
      await shopper.sees('.step', 'deferred related /shop/books/:id');
      assert.equal(
        await shopper.read(`document.querySelector('scope-inspector').matches(':focus-within')`),
        false,
      );
      await shopper.page.click('scope-inspector >>> [aria-label="Close the inspector"]');
      await shopper.page.reload();
      await shopper.sees('.badge', /Open the scope inspector/);
    },
  );

  visit('shows the order being retried', 'shop', async (shopper) => {
    await beginCheckout(shopper);
    await goToReview(shopper);
    await shopper.click('Open the scope inspector');
    await shopper.click('Flaky');
    // The wait before the third attempt is long enough to be held.
    await shopper.withTimersHeld(async () => {
      await shopper.click('Place order');
      await shopper.sees('[role=status]', /attempt 2 of 3/);
      await shopper.sees('[role=treeitem]', /^PlaceOrder.*running/);
    });
    await shopper.sees('p', /Your order is in/);
  });

  visit('lists a cubit that was leaked on purpose, until it is let go', 'shop/books', async (shopper) => {
    await shopper.click('Leak', 'label');
    await shopper.addToCart('Dracula');
    await shopper.click('Dogear');
    await shopper.click('Open the scope inspector');
    await findsLeaks(shopper, 'BookCubit');
    await shopper.sees('.leaks li', /^BookCubit instance \/shop\/books\/:id .*survived a collection/);

    await shopper.click('Leak', 'label');
    await findsLeaks(shopper);
  });

  visit('finds no leak after a whole purchase', 'shop', async (shopper) => {
    await beginCheckout(shopper);
    await goToReview(shopper);
    await shopper.click('Place order');
    await shopper.sees('p', /Your order is in/);
    await shopper.click('Sign out');
    await shopper.sees('a', 'Sign in');
    await shopper.click('Dogear');
    await shopper.hasScopes('home');
    await shopper.click('Open the scope inspector');
    await findsLeaks(shopper);
    await shopper.sees('.leaks h2', 'Still reachable 0');
  });
});
