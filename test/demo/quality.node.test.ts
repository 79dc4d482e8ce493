import assert from 'node:assert/strict';
import { describe, it } from 'node:test';
import { DESKTOP, PHONE, Shopper, eventually } from './shopper.js';
import { browser, site, visit } from './visit.js';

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

describe('the header', () => {
  // Fonts differ between machines, but every monospace one is about as wide as the widest fallback.
  const inWideType = async (shopper: Shopper) => {
    await shopper.sees('h1, h2', /Old books/);
    for (const font of ['--sans', '--serif'])
      await shopper.read(`document.documentElement.style.setProperty('${font}', 'monospace')`);
    assert.deepEqual(await shopper.audit(), []);
  };
  visit('fits a narrow phone whatever fonts it has', '', inWideType, { ...PHONE, width: 320 });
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
