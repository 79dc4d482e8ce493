import assert from 'node:assert/strict';
import { after, before, describe, it } from 'node:test';
import puppeteer, { type Browser, type Viewport } from 'puppeteer-core';
import { DESKTOP, PHONE, Shopper as Visitor, eventually } from '../demo/shopper.js';
import { launchOptions } from '../support/find-browser.mjs';
import { type Files, type Site, buildConduit, serve } from './site.js';

const TOUR = 'article/how-this-app-is-put-together-12';
const down = () => new Response(null, { status: 503 });
let files: Files;
let browser: Browser;

before(async () => {
  files = await buildConduit();
  browser = await puppeteer.launch(await launchOptions());
});
after(() => browser?.close());

/** Each visit has its own browser profile and sample data, and must end with no uncaught error. */
function visit(title: string, act: (visitor: Visitor, site: Site) => Promise<void>, viewport?: Viewport) {
  it(title, async (test) => {
    const site = await serve(files);
    test.after(() => site.close());
    const visitor = await Visitor.arrive(browser, site.url, viewport);
    test.after(() => visitor.leave());
    await act(visitor, site);
    assert.deepEqual(
      visitor.problems.filter((problem) => !problem.startsWith('request: data:')),
      [],
    );
  });
}

/** Opens a page with a token from an earlier visit. */
async function resume(visitor: Visitor, token: string, path = '') {
  await visitor.open('favicon.svg');
  await visitor.read(`localStorage.jwtToken = ${JSON.stringify(token)}`);
  await visitor.open(path);
}

async function fill(visitor: Visitor, fields: Record<string, string>) {
  for (const [name, text] of Object.entries(fields)) {
    const field = await visitor.find(`[name="${name}"], #${name}`);
    await field.evaluate((each) => (each as HTMLInputElement).select());
    await field.focus();
    await visitor.page.keyboard.sendCharacter(text);
  }
}

async function signIn(visitor: Visitor, role: string, password = 'sample-password') {
  await fill(visitor, { email: `sample-${role}@example.com`, password });
  await visitor.page.keyboard.press('Enter');
}

const shows = (visitor: Visitor, selector: string, texts: string[]) =>
  eventually(() => visitor.texts(selector), texts, selector);

describe('reading', () => {
  visit('pages and filters in the URL, and comes back from the cache', async (visitor, site) => {
    await visitor.open();
    await visitor.click('2', '.pagination button');
    await shows(visitor, '.preview-link h1', ['Weigh everything', 'Start with one pot']);
    await visitor.isAt('?page=2');
    assert.equal(await visitor.read('scrollY'), 0);
    await visitor.click('patience', '.sidebar a');
    await shows(visitor, '.preview-link h1', ['The fridge is an ingredient', 'Compost is mostly waiting']);
    await shows(visitor, '.feed-toggle .active', ['#patience']);
    await visitor.back();
    await visitor.sees('h1', 'Weigh everything');
    const count = (line: string) => site.requests.filter((each) => each === line).length;
    assert.deepEqual([count('GET /api/articles'), count('GET /api/tags')], [3, 1]);

    const scripts = () =>
      site.requests.filter((line) => line.endsWith('.js')).map((line) => files.get(line.slice(5)));
    assert.ok(!scripts().some((code) => String(code).includes('ALLOWED_TAGS')));
    await visitor.click('Weigh everything', 'a');
    await visitor.sees('.article-content strong', 'again');
    assert.ok(scripts().some((code) => String(code).includes('ALLOWED_TAGS')));
    assert.equal(await visitor.page.title(), 'Weigh everything · Conduit');
    assert.equal(count('GET /api/articles/weigh-everything-2'), 1);
  });

  visit('returns from an article to the same place in the list', async (visitor) => {
    await visitor.open();
    await (await visitor.find('a', 'Compost is mostly waiting')).scrollIntoView();
    const place = await visitor.read('scrollY');
    assert.ok(place > 500);
    await visitor.click('Compost is mostly waiting', 'a');
    await visitor.sees('.article-content', /cardboard/);
    await visitor.back();
    await eventually(() => visitor.read('scrollY'), place);
  });

  visit('says what is missing or has failed, and tries again', async (visitor, site) => {
    const missing = { 'article/none': 'article', 'profile/none/favorites': 'profile', 'none/at/all': 'page' };
    for (const [path, what] of Object.entries(missing)) {
      await visitor.open(path);
      await shows(visitor, 'h1', [`No such ${what}`]);
    }
    site.intercept.set('GET /api/articles', down);
    await visitor.open('?page=-1');
    await visitor.sees('[role=alert]', /articles did not load.*503/);
    await visitor.sees('.sidebar a', 'baking');
    site.intercept.clear();
    await visitor.click('Try again');
    await shows(visitor, '.page-item.active', ['1']);

    site.intercept.set('GET /api/profiles/sample-coder', down);
    await visitor.click('sample-coder');
    await visitor.sees('h1', 'This page did not load');
    site.intercept.clear();
    await visitor.click('Try again');
    await visitor.sees('h4', 'sample-coder');
  });

  visit(
    'draws Markdown without what could run or pass for the app, and other text as text',
    async (visitor, site) => {
      const markup = '<img src="/favicon.svg" onload="window.ran = true">';
      const body = [
        '## Heading\n\n*kept* [safe](/login) [unsafe](javascript:window.ran=true)\n\n- [x] done',
        markup,
        '<script>window.ran = true</script><svg onload="window.ran = true"></svg>',
        '<iframe srcdoc="text"></iframe><style>body { display: none }</style>',
        '<form action="/login"><input name="password"></form><follow-button></follow-button>',
        '<p class="toast" id="main" style="position: fixed" aria-hidden="true" data-scroll-key="a">plain</p>',
      ].join('\n\n');
      const slug = await site.publish({ title: markup, description: markup, tagList: ['<b>a/b?</b>'], body });
      await site.call(
        'POST',
        `/articles/${slug}/comments`,
        { comment: { body: markup } },
        await site.tokenOf('baker'),
      );
      await visitor.open(`article/${slug}`);
      for (const selector of ['h1', '.lede', '.card-block']) await shows(visitor, selector, [markup]);
      const elements = await visitor.read(`[...document.querySelectorAll('.article-content *')]
      .map((each) => [each.localName, ...each.getAttributeNames()].join(' '))`);
      assert.deepEqual(elements, ['h2', 'p', 'em', 'a href rel', 'a rel', 'ul', 'li', 'img src', 'p']);
      await visitor.sees('.article-content li', '☑ done');
      await visitor.click('unsafe');
      await visitor.click('<b>a/b?</b>');
      await shows(visitor, '.preview-link h1', [markup]);
      assert.equal(await visitor.read('window.ran'), undefined);
    },
  );
});

describe('the sign-in scope', () => {
  visit('returns to the page that asked, and leaves nothing to the next user', async (visitor) => {
    await visitor.open(TOUR);
    await visitor.click('Favorite Article');
    await signIn(visitor, 'coder', 'wrong');
    await visitor.sees('.error-messages', /email or password is invalid/i);
    await signIn(visitor, 'coder');
    await visitor.isAt(TOUR);
    await visitor.sees('a', 'Edit Article');
    await visitor.hasScopes('session', '/article/:slug');

    await visitor.click('conduit');
    await visitor.click('Favorite Name the states');
    await visitor.sees('button', 'Unfavorite Name the states 3');
    await visitor.click('Settings');
    await visitor.click('logout');
    await visitor.isAt('');
    await visitor.sees('button', 'Favorite Name the states 3');
    assert.deepEqual(await visitor.read('[localStorage.length, probe.scopes().includes("session")]'), [
      0,
      false,
    ]);
  });

  visit('opens for a new account, which cannot be sent to another site', async (visitor) => {
    await visitor.open('register?next=//127.0.0.1:1/');
    await fill(visitor, { username: 'sample-baker', email: 'new@example.com', password: 'sample-password' });
    await visitor.click('Sign up', 'button');
    await visitor.sees('.error-messages', /username has already been taken/i);
    await fill(visitor, { username: 'sample new/user' });
    await visitor.click('Sign up', 'button');
    await visitor.isAt('');
    await visitor.click('Your Feed');
    await visitor.sees('.empty-feed-message', /Your feed is empty/);
    await visitor.click('sample new/user');
    await visitor.sees('h4', 'sample new/user');
  });

  visit('waits for a server that is down, and ends when the token is refused', async (visitor, site) => {
    site.intercept.set('GET /api/user', down);
    await resume(visitor, await site.tokenOf('baker'), 'settings');
    await visitor.sees('.navbar span', 'Connecting…');
    await visitor.isAt('login?next=%2Fsettings');
    site.intercept.clear();
    await visitor.sees('h1', 'Your settings');

    site.intercept.set('GET /api/tags', () => (site.intercept.clear(), new Response(null, { status: 401 })));
    await visitor.click('conduit');
    await visitor.sees('.navbar a', 'Sign in');
    await visitor.sees('.sidebar a', 'baking');
    await resume(visitor, 'expired', 'editor');
    await visitor.isAt('login?next=%2Feditor');
    assert.equal(await visitor.read('localStorage.length'), 0);
  });

  visit('follows another tab in and out', async (visitor, site) => {
    await visitor.open();
    await visitor.sees('.navbar a', 'Sign in');
    const other = await visitor.page.browserContext().newPage();
    await other.goto(`${site.url}favicon.svg`);
    await visitor.page.bringToFront();
    await other.evaluate(`localStorage.jwtToken = '${await site.tokenOf('baker')}'`);
    await visitor.sees('.navbar a', 'sample-baker');
    await other.evaluate('localStorage.clear()');
    await visitor.sees('.navbar a', 'Sign in');
  });
});

describe('writing', () => {
  visit('guards a draft, then publishes, edits and deletes it', async (visitor, site) => {
    await resume(visitor, await site.tokenOf('baker'));
    await visitor.sees('.sidebar a', 'baking');
    await visitor.click('New Article');
    await fill(visitor, { title: 'Rye', description: 'Dense', tags: 'rye, slip' });
    await visitor.page.keyboard.press('Enter');
    await visitor.click('Remove the tag slip');
    await visitor.click('Publish Article');
    await visitor.sees('.error-messages', /body can't be blank/i);

    const asked: string[] = [];
    visitor.page.on('dialog', (dialog) => void (asked.push(dialog.message()), dialog.dismiss()));
    await visitor.click('conduit');
    await eventually(() => asked, ['Discard your changes?']);
    await fill(visitor, { body: 'Wait a **day**.', tags: 'not entered' });
    await visitor.click('Publish Article');
    await visitor.sees('.article-content strong', 'day');
    await shows(visitor, '.tag-pill', ['rye', 'not entered']);

    await visitor.click('Edit Article');
    await fill(visitor, { title: 'Dark rye' });
    await visitor.click('Publish Article');
    await shows(visitor, 'h1', ['Dark rye']);
    await visitor.sees('.article-content p', 'Wait a day.');
    await visitor.click('conduit');
    await visitor.sees('.sidebar a', 'rye');
    await visitor.click('Dark rye', 'a');
    await visitor.click('Delete Article');
    await visitor.sees('h1', 'How this app is put together');
    assert.ok(!(await visitor.texts('h1, .tag-pill')).some((text) => /rye/.test(text)));
    assert.equal(asked.length, 1);

    await visitor.open(TOUR.replace('article', 'editor'));
    await visitor.isAt(TOUR);
  });

  visit(
    'keeps a comment that failed, and one posted while the others were on their way',
    async (visitor, site) => {
      let release!: () => void;
      const held = new Promise<void>((resolve) => (release = resolve));
      site.intercept.set(`GET /api/${TOUR.replace('article', 'articles')}/comments`, () => held);
      await resume(visitor, await site.tokenOf('baker'), TOUR);
      await fill(visitor, { body: 'Mine' });
      await visitor.page.setOfflineMode(true);
      await visitor.click('Post Comment');
      await visitor.sees('.error-messages', /Unable to connect/);
      await visitor.page.setOfflineMode(false);
      await visitor.click('Post Comment');
      await eventually(() => visitor.read('document.querySelector("textarea").value'), '');
      release();
      await eventually(() => visitor.texts('.card-block'), /^Mine,A sample reply.*,A sample comment/);
      await shows(visitor, '.mod-options button', ['Delete comment']);
      await visitor.click('Delete comment');
      await eventually(() => visitor.texts('.card-block'), /^A sample reply/);
    },
  );

  visit('shows a follow, a favorite and a new name on the pages that were cached', async (visitor, site) => {
    await resume(visitor, await site.tokenOf('gardener'), '?feed=following');
    await visitor.sees('.empty-feed-message', /empty/);
    await visitor.click('Global Feed');
    await visitor.click('Put the filter in the URL', 'a');
    site.intercept.set('POST /api/profiles/sample-coder/follow', down);
    await visitor.click('Follow sample-coder');
    await visitor.sees('.toast', /503/);
    site.intercept.clear();
    await visitor.click('Follow sample-coder');
    await visitor.sees('button', 'Unfollow sample-coder');
    await visitor.click('Unfavorite Article');
    await visitor.sees('button', 'Favorite Article 1');
    await visitor.back();
    await visitor.sees('button', 'Favorite Put the filter in the URL 1');
    await visitor.click('Your Feed');
    await shows(visitor, '.author', Array(4).fill('sample-coder'));

    await visitor.click('Settings');
    await fill(visitor, { username: 'sample-farmer', bio: 'Renamed.' });
    await visitor.click('Update Settings');
    await visitor.isAt('profile/sample-farmer');
    await visitor.sees('.user-info p', 'Renamed.');
    await visitor.sees('.navbar a', 'sample-farmer');
    await visitor.click('conduit');
    await visitor.sees('h1', 'Name the states');
    assert.ok(!(await visitor.texts('.author')).includes('sample-gardener'));
    assert.ok(await site.tokenOf('gardener'), 'an empty password field keeps the password');
  });
});

describe('every page', () => {
  const looks = [
    ['a desktop in light', DESKTOP, 'light'],
    ['a narrow phone in dark', { ...PHONE, width: 320 }, 'dark'],
  ] as const;
  for (const [label, viewport, scheme] of looks) {
    const tour = async (visitor: Visitor, site: Site) => {
      const audit = async (selector: string, text: string | RegExp) => {
        await visitor.sees(selector, text);
        await shows(visitor, '.waiting', []);
        await visitor.page.mouse.move(0, 0);
        assert.deepEqual(await visitor.audit(), [], String(text));
      };
      const long = 'unbroken'.repeat(12);
      await site.publish({ title: long, description: long, tagList: [long] });
      await visitor.prefer({ scheme });
      await visitor.open();
      await audit('h1', long);
      await visitor.click('Sign in');
      await signIn(visitor, 'baker', 'wrong');
      await audit('.error-messages', /invalid/);
      await signIn(visitor, 'baker');
      await visitor.sees('a', 'Your Feed');
      await visitor.click('How this app', 'a');
      await audit('h2', 'What lives where');
      await visitor.click('sample-coder', 'a');
      await audit('h4', 'sample-coder');
      await visitor.click('New Article');
      await audit('h1', 'New article');
      await visitor.click('Settings');
      await audit('h1', 'Your settings');
    };
    visit(`fits and is clean under axe on ${label}`, tour, viewport);
  }
});
