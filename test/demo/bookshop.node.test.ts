import assert from 'node:assert/strict';
import { after, before, describe, it } from 'node:test';
import puppeteer, { type Browser, type Viewport } from 'puppeteer-core';
import { launchOptions } from '../support/find-browser.mjs';
import { DESKTOP, PHONE, Shopper, eventually } from './shopper.js';
import { type Site, serveDemo } from './site.js';

let site: Site;
let browser: Browser;

before(async () => {
  site = await serveDemo();
  browser = await puppeteer.launch(await launchOptions());
});

after(async () => {
  await browser?.close();
  site?.close();
});

/** Every visit ends on the home page, signed out, with no other scope open and nothing reported. */
function visit(title: string, path: string, act: (shopper: Shopper) => Promise<void>, viewport?: Viewport) {
  it(title, async (test) => {
    const shopper = await Shopper.arrive(browser, site.url, viewport);
    test.after(() => shopper.leave());
    site.requests.length = 0;
    site.missing.clear();
    await shopper.open(path);
    await act(shopper);

    if ((await shopper.texts('button')).includes('Sign out')) {
      await shopper.click('Sign out');
      await shopper.sees('a', 'Sign in');
    }
    await shopper.click('Dogear');
    await shopper.hasScopes('home');
    assert.deepEqual(shopper.problems, []);
  });
}

async function beginCheckout(shopper: Shopper, options?: { isStaff: boolean }) {
  await shopper.addToCart('Dracula');
  await shopper.click('Cart', 'nav a');
  await shopper.click('Check out');
  await shopper.signIn('Test Reader', options);
  await shopper.isAt('shop/checkout/address');
}

async function goToReview(shopper: Shopper) {
  await shopper.fillInAddress();
  await shopper.click('Bicycle courier');
  await shopper.click('Continue');
  await shopper.isAt('shop/checkout/review');
}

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
    shopper.page.on('dialog', (dialog) => prompts.push(dialog.type()) && dialog.accept());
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

describe('every page', () => {
  const looks = [
    ['a desktop in light', DESKTOP, 'light'],
    ['a phone in dark', PHONE, 'dark'],
  ] as const;
  for (const [label, viewport, scheme] of looks) {
    const tour = async (shopper: Shopper) => {
      const audit = async (heading: string | RegExp) => {
        await shopper.sees('h1, h2', heading);
        assert.deepEqual(await shopper.audit(), [], String(heading));
      };
      await shopper.prefer({ scheme });
      await audit(/Old books/);
      const steps = [
        ['Enter the shop', 'On the shelf'],
        ['Search', 'Find a book'],
        ['Wonder', 'Find a book'],
        ['Wizard of Oz', 'The Wonderful Wizard of Oz'],
        ['Add to cart', 'The Wonderful Wizard of Oz'],
        ['Cart', 'Your cart'],
        ['Add gift wrap', 'Choose a gift wrap'],
        ['Endpaper', 'Your cart'],
        ['Check out', 'Sign in'],
        [() => shopper.signIn('Test Clerk', { isStaff: true }), 'Where should it go?'],
        [() => shopper.fillInAddress(), 'How soon?'],
        ['Continue', 'One last look'],
        ['Place order', /^Order \w+$/],
        ['All orders', 'Your orders'],
        ['Admin', 'Back office'],
      ] as const;
      for (const [step, heading] of steps) {
        await (typeof step === 'string' ? shopper.click(step) : step());
        await audit(heading);
      }
      await shopper.click('Mark as sent');
      await shopper.sees('td', 'Sent');
    };
    visit(`fits and is clean under axe on ${label}`, '', tour, viewport);
  }
});

describe('the policy', () => {
  it('is enforced, and a violation would fail a visit', async (test) => {
    const shopper = await Shopper.arrive(browser, site.url);
    test.after(() => shopper.leave());
    await shopper.open();
    await assert.rejects(shopper.read(`document.createElement('p').innerHTML = 'text'`), /TrustedHTML/);
    await eventually(() => shopper.problems.join(), /^violation: require-trusted-types-for/);
  });
});
