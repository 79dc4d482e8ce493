import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { setTimeout as pause } from 'node:timers/promises';
import { isDeepStrictEqual } from 'node:util';
import type { Browser, ElementHandle, Page, Viewport } from 'puppeteer-core';
import { inRepository } from './site.js';

export const DESKTOP = { width: 1280, height: 900 };
export const PHONE = { width: 360, height: 740, isMobile: true, hasTouch: true };

/** Runs in the page. It is a string because tsx adds helpers to functions, which the page would not have. */
const PROBE = `
  addEventListener('securitypolicyviolation', (event) =>
    reportProblem('violation: ' + event.violatedDirective + ' ' + event.sample + ' ' + event.sourceFile));
  const below = (root) => [...root.querySelectorAll('*')].flatMap((each) => [each, ...(each.shadowRoot ? below(each.shadowRoot) : [])]);
  const scopesBelow = (scope) => scope.children.flatMap((each) => [each.name, ...scopesBelow(each)]);
  const start = setTimeout;
  window.setTimeout = (run, ms) => {
    const fire = () => (sessionStorage.holdsTimers ? start(fire, 25) : run());
    return start(ms > 1000 ? fire : run, ms);
  };
  window.probe = {
    get focused() { let each = document.activeElement; while (each.shadowRoot?.activeElement) each = each.shadowRoot.activeElement; return each; },
    get router() { return document.querySelector('route-shell')?.router; },
    scopes: () => scopesBelow(probe.router.scope),
    visible: (selector) => below(document).filter((each) => each.matches(selector) && each.checkVisibility()),
    textOf: (element) => (element.ariaLabel ?? element.innerText ?? '').replace(/\\s+/g, ' ').trim(),
    texts: (selector) => probe.visible(selector).map(probe.textOf),
    isAnimating: () => document.documentElement.matches(':active-view-transition'),
    async aim(element) {
      const middle = () => { const box = element.getClientRects()[0]; return { x: box.x + box.width / 2, y: box.y + box.height / 2 }; };
      const isAt = ({ x, y }) => element.getRootNode().elementsFromPoint(x, y).some((each) => element.contains(each));
      element.scrollIntoView({ block: 'nearest', inline: 'nearest', behavior: 'instant' });
      const before = middle();
      await new Promise(requestAnimationFrame);
      const point = middle();
      return point.x === before.x && point.y === before.y && isAt(point) && !probe.isAnimating() && point;
    },
  };`;

/** The expression for the first visible element that has this text in it. */
const first = (selector: string, text: string) =>
  `probe.visible(${JSON.stringify(selector)}).find((each) => probe.textOf(each).includes(${JSON.stringify(text)}))`;

/** Asks again until the answer is the expected one. The limit only ends a test that has failed. */
export async function eventually<T>(ask: () => T | Promise<T>, expected: T | RegExp, label = '') {
  const isMatch = (answer: unknown) =>
    expected instanceof RegExp ? expected.test(String(answer)) : isDeepStrictEqual(answer, expected);
  for (const limit = Date.now() + 60_000; ; await pause(25)) {
    // The page may be between two documents.
    const answer = await Promise.resolve()
      .then(ask)
      .catch((error: unknown) => error);
    if (isMatch(answer)) return;
    if (Date.now() > limit) assert.fail(`${label} expected ${String(expected)}, got ${String(answer)}`);
  }
}

/** A person at the demo, in a browser profile of their own, with a real mouse and keyboard. */
export class Shopper {
  /** Policy violations, uncaught errors and requests to other sites. */
  readonly problems: string[] = [];

  static async arrive(browser: Browser, home: string, viewport: Viewport = DESKTOP) {
    const page = await (await browser.createBrowserContext()).newPage();
    const shopper = new Shopper(page, home);
    const { problems } = shopper;
    page.on('pageerror', (error) => problems.push(`uncaught: ${String(error)}`));
    page.on(
      'request',
      (request) => request.url().startsWith(home) || problems.push(`request: ${request.url()}`),
    );
    await page.exposeFunction('reportProblem', (problem: string) => problems.push(problem));
    await page.evaluateOnNewDocument(`{${PROBE}}`);
    await page.setViewport(viewport);
    // Drawn in software, transitions would be most of the tests' work. The tests that want them ask.
    // Firefox has no emulation, and is told at its launch.
    if (!(await browser.version()).match(/firefox/i)) await shopper.prefer({ motion: 'reduce' });
    return shopper;
  }

  constructor(
    readonly page: Page,
    readonly home: string,
  ) {}

  prefer({ motion = 'reduce', scheme = 'light' }) {
    return this.page.emulateMediaFeatures([
      { name: 'prefers-reduced-motion', value: motion },
      { name: 'prefers-color-scheme', value: scheme },
    ]);
  }

  async open(path = '') {
    await this.page.goto(this.home + path);
  }

  read(expression: string): Promise<any> {
    return this.page.evaluate(expression);
  }

  texts(selector: string): Promise<string[]> {
    return this.read(`probe.texts(${JSON.stringify(selector)})`);
  }

  /** Waits until something visible that matches `selector` has this text. */
  sees(selector: string, text: string | RegExp) {
    const has = (each: string) => (typeof text === 'string' ? each === text : text.test(each));
    const ask = async () => {
      const texts = await this.texts(selector);
      return texts.some(has) ? text : JSON.stringify(texts);
    };
    return eventually(async () => String(await ask()), String(text), selector);
  }

  /** Waits for this address, with no navigation or disposal under way. */
  async isAt(path: string | RegExp) {
    await eventually(async () => (await this.read('location.href')).replace(this.home, ''), path, 'address');
    await eventually(() => this.read('probe.router.settled().then(() => true)'), true, 'settled');
  }

  /** Waits until exactly these scopes are open below the root. */
  hasScopes(...names: string[]) {
    return eventually(async () => (await this.read('probe.scopes()')).sort(), names.sort(), 'scopes');
  }

  async find(selector: string, text = ''): Promise<ElementHandle> {
    const element = first(selector, text);
    // A view transition takes the clicks while it runs.
    await eventually(() => this.read(`!!${element} && !probe.isAnimating()`), true, `${selector} "${text}"`);
    return (await this.page.evaluateHandle(element)) as ElementHandle;
  }

  async click(text: string, selector = 'a, button, label') {
    // A handle would keep its page alive, and so in the leak view.
    await (await this.find(selector, text)).dispose();
    // The page may yet scroll or redraw, so the element is looked for afresh until it holds still under the pointer.
    let point = { x: 0, y: 0 };
    const aim = async () => !!(point = await this.read(`probe.aim(${first(selector, text)})`));
    await eventually(aim, true, `a click on ${selector} "${text}"`);
    await this.page.mouse.click(point.x, point.y);
  }

  async type(label: string, text: string) {
    await this.click(label, 'label, input');
    await this.page.keyboard.type(text);
  }

  async tabTo(text: string) {
    await (await this.find('a, button', text)).dispose();
    for (let presses = 0; presses < 40; presses++) {
      await this.page.keyboard.press('Tab');
      if ((await this.read('probe.textOf(probe.focused)')).includes(text)) return;
    }
    assert.fail(`Tab does not reach "${text}".`);
  }

  /** Timers of more than a second, such as the slow network's, do not fire until `act` is over. */
  async withTimersHeld(act: () => Promise<void>) {
    await this.read('sessionStorage.holdsTimers = true');
    await act();
    await this.read('delete sessionStorage.holdsTimers');
  }

  /** Not `page.goBack`, which waits for a navigation that a guard may refuse. */
  async back() {
    await this.read('history.back()');
  }

  async addToCart(title: string) {
    await this.click(title);
    await this.sees('h1', title);
    await this.click('Add to cart');
  }

  async signIn(name: string, { isStaff = false } = {}) {
    await this.sees('h1', 'Sign in');
    await this.type('Your name', name);
    if (isStaff) await this.click('I work here');
    await this.page.keyboard.press('Enter');
    await this.sees('button', 'Sign out');
  }

  async fillInAddress() {
    await this.type('Street', '1 Example Street');
    for (const text of ['Exampleton', 'EX1 1EX']) {
      await this.page.keyboard.press('Tab');
      await this.page.keyboard.type(text);
    }
    await this.page.keyboard.press('Enter');
    await this.isAt('shop/checkout/delivery');
  }

  /** What axe finds wrong with the page, and whether it scrolls sideways. */
  async audit(): Promise<string[]> {
    await eventually(() => this.read('probe.isAnimating()'), false);
    if (!(await this.read('!!window.axe')))
      await this.read(readFileSync(inRepository('node_modules/axe-core/axe.min.js'), 'utf8'));
    const found: string[] = await this.read(`axe.run({ preload: false }).then(({ violations }) =>
      violations.map(({ id, nodes }) => id + ': ' + nodes.map((node) => node.target).join(' | ')))`);
    const width = await this.read('document.documentElement.scrollWidth');
    return width > this.page.viewport()!.width ? [...found, `${width}px wide`] : found;
  }

  leave() {
    return this.page.browserContext().close();
  }
}
