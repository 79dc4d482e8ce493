import assert from 'node:assert/strict';
import { after, before, it } from 'node:test';
import puppeteer, { type Browser, type Viewport } from 'puppeteer-core';
import { launchOptions } from '../support/find-browser.mjs';
import { Shopper } from './shopper.js';
import { type Site, serveDemo } from './site.js';

// Importing this file builds and serves the demo, and starts a browser, for the tests of the importing file.
export let site: Site;
export let browser: Browser;

before(async () => {
  site = await serveDemo();
  browser = await puppeteer.launch(await launchOptions());
});

after(async () => {
  await browser?.close();
  site?.close();
});

/** Every visit ends on the home page, signed out, with no other scope open and nothing reported. */
export function visit(
  title: string,
  path: string,
  act: (shopper: Shopper) => Promise<void>,
  viewport?: Viewport,
) {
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

export async function beginCheckout(shopper: Shopper, options?: { isStaff: boolean }) {
  await shopper.addToCart('Dracula');
  await shopper.click('Cart', 'nav a');
  await shopper.click('Check out');
  await shopper.signIn('Test Reader', options);
  await shopper.isAt('shop/checkout/address');
}

export async function goToReview(shopper: Shopper) {
  await shopper.fillInAddress();
  await shopper.click('Bicycle courier');
  await shopper.click('Continue');
  await shopper.isAt('shop/checkout/review');
}
