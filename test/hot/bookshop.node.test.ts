import assert from 'node:assert/strict';
import { it } from 'node:test';
import { openApp } from './support.js';

it('keeps a signed-in shopper, the cart and a half-filled checkout through edits all over the bookshop', async (t) => {
  const libraries = ['scopeway/devtools', 'scopeway/commands', 'lit/directives/repeat.js'];
  const app = await openApp(t, { from: 'demo', path: 'shop/books', libraries });
  await app.until(
    `find('book-grid') && (window.router = document.querySelector('route-shell').router, true)`,
  );
  const settled = () => app.read('router.settled()');
  await app.go(await app.read(`find('book-grid').shadowRoot.querySelector('a').pathname`));
  await app.click('article .button.primary');
  await app.shows('1 in your cart');
  await app.go('/shop/checkout');
  await app.click('input[name=name]');
  await app.tab.keyboard.type('Ada\n');
  await app.shows('Where should it go?');
  await settled();
  await app.click('input[name=street]');
  await app.tab.keyboard.type('1 Mill Lane');

  const page = await app.edit('checkout/address-step.ts', 'Where should it go?', 'Where to?');
  assert.deepEqual([page.redrawn, page.entered], [['/shop/checkout/address'], []]);
  assert.deepEqual((await app.edit('ui/styles.ts', 'css`', 'css`/* Edited. */')).entered, []);
  assert.deepEqual((await app.edit('ui/format.ts', "'GBP'", "'EUR'")).entered, []);
  await app.edit('app/app-frame.ts', 'make-believe', 'pretend');
  await app.edit('checkout/routes.ts', 'Checkout: address', 'Address');
  const cart = await app.edit(
    'cart/cart-cubit.ts',
    '#isSaving = false;',
    '#isSaving = false; isEdited = true;',
  );
  assert.ok(cart.carried.includes('CheckoutCubit'), String(cart.carried));
  const api = await app.edit('network/api.ts', /export class Api \{/, 'export class Api { isEdited = true;');
  assert.deepEqual(api.rebound, ['Api', 'Catalogue', 'LeakSwitch']);

  assert.match(await app.text(), /Ada.*Cart 1.*Where to\?.*€.*pretend shop/);
  assert.equal(await app.read(`find('input[name=street]').value`), '1 Mill Lane');
  assert.match(await app.tab.title(), /^Address/);
  assert.deepEqual(
    app.messages.filter((line) => /Error/.test(line)),
    [],
  );

  const logged = await app.read(`document.querySelector('scope-inspector').snapshot().navigations`);
  assert.deepEqual(
    logged.slice(-7).map(({ update, status }: any) => [update?.files[0], status]),
    [
      'checkout/address-step',
      'ui/styles',
      'ui/format',
      'app/app-frame',
      'checkout/routes',
      'cart/cart-cubit',
      'network/api',
    ].map((file) => [`src/${file}.ts`, 'completed']),
  );
  await app.tab.setViewport({ width: 1400, height: 900 });
  await app.read(`document.querySelector('scope-inspector').open = true`);
  await app.click('[role=tab]:nth-of-type(2)');
  await app.click('[role=option]:nth-of-type(2)');
  await app.until(
    `/Entered afresh.*State carried.*CheckoutCubit.*Kept.*root, with.*AuthCubit/s.test(find('dl.update').textContent)`,
  );
});
