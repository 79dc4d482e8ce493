import assert from 'node:assert/strict';
import type { RequestListener, ServerResponse } from 'node:http';
import { text } from 'node:stream/consumers';
import { it } from 'node:test';
import { type Shopper, eventually } from '../demo/shopper.js';
import { read } from '../package/support.js';
import { examplesUnder, serveExample } from './example-app.js';

const PAGE = 'docs/recipes.md';
const showRouter = examplesUnder(PAGE, 'Recipes')[0]!.replace(
  'declare const router: Router;',
  `import { router } from 'example:recipe';`,
);
const tried = new Set<string>();

/** A test of the code under a heading, as it stands on the page. `change` edits it as the text there suggests. */
function recipe(
  heading: string,
  title: string,
  act: (user: Shopper) => Promise<void>,
  { api, change = (files) => files }: { api?: RequestListener; change?: (files: Files) => Files } = {},
) {
  tried.add(heading);
  it(`${heading}: ${title}`, async (test) => {
    const files = change({ main: showRouter, recipe: examplesUnder(PAGE, heading)[0]! });
    await act(await serveExample(test, files, api));
  });
}
type Files = { main: string; recipe: string };

const sendJson = (response: ServerResponse, value: unknown) => response.end(JSON.stringify(value));
const valueOf = (user: Shopper, selector: string) => user.read(`probe.visible('${selector}')[0].value`);
const lists = (user: Shopper, selector: string, ...texts: string[]) =>
  eventually(() => user.texts(selector), texts, selector);

async function signIn(user: Shopper) {
  await user.type('Name', 'Ada');
  await user.page.keyboard.press('Enter');
}

recipe('Sign-in and return', 'returns to the URL asked for, and signs out', async (user) => {
  await user.open();
  await user.click('Orders');
  await user.isAt('login?next=%2Forders%3Fyear%3D2025');
  await signIn(user);
  await user.sees('h1', 'Orders of Ada');
  await user.isAt('orders?year=2025');
  await user.back();
  await user.isAt('');
  await user.click('Orders');
  await user.click('Sign out');
  await user.isAt('login?next=%2Forders%3Fyear%3D2025');
  await user.hasScopes('/login');
});

recipe('Sign-in and return', 'goes home if `next` is missing or no path of the app', async (user) => {
  const elsewhere = user.home.replace('127.0.0.1', 'localhost');
  for (const next of ['', elsewhere, elsewhere.slice('http:'.length)]) {
    await user.open(next ? `login?next=${encodeURIComponent(next)}` : 'login');
    await signIn(user);
    await user.isAt('');
    await user.hasScopes('session', '/');
  }
});

recipe('Sign-in and return', 'says so if `next` is no page', async (user) => {
  await user.open('login?next=%2Fnowhere');
  await signIn(user);
  await user.sees('h1', 'No such page');
});

recipe(
  'Sign-in and return',
  'starts signed in if the session is pushed first',
  async (user) => {
    await user.open('orders');
    await user.sees('h1', 'Orders of Ada');
  },
  {
    change: ({ main, recipe }) => ({
      main,
      recipe: `${recipe} await router.locator.pushScope({ name: 'session', bindings: [Bind.value(User, 'Ada')] });`,
    }),
  },
);

const slowSearches: ServerResponse[] = [];

recipe(
  'A filtered list in the URL',
  'keeps the filter through paging, Back and reload, and drops a slow answer',
  async (user) => {
    await user.open('books?sort=year&page=3');
    await lists(user, 'li', 'sort=year&page=3');
    await user.type('Search', 'd');
    await eventually(() => slowSearches.length, 1);
    await user.page.keyboard.type('une');
    await lists(user, 'li', 'sort=year&q=dune');
    await eventually(() => slowSearches[0]!.destroyed, true, 'aborted');
    assert.equal(await user.read('probe.focused.value'), 'dune');

    await user.click('Next page');
    await user.isAt('books?sort=year&q=dune&page=2');
    await lists(user, 'li', 'sort=year&q=dune&page=2');
    await user.back();
    await lists(user, 'li', 'sort=year&q=dune');
    await user.page.reload();
    await lists(user, 'li', 'sort=year&q=dune');
    assert.equal(await valueOf(user, 'input'), 'dune');
  },
  {
    api({ url }, response) {
      if (url!.endsWith('q=d')) slowSearches.push(response);
      else sendJson(response, [url!.split('?')[1]]);
    },
  },
);

const shelf = { title: 'Emma', saves: [] as ((status: number) => void)[] };

recipe(
  'Edit and reload',
  "keeps the text when a save fails, and shows the server's title after one that works",
  async (user) => {
    await user.open('books/1');
    await user.sees('h1', 'Emma');
    await user.click('Title');
    await user.page.keyboard.press('End');
    await user.page.keyboard.type(' again\n');
    await user.click('Saving…');
    await eventually(() => shelf.saves.length, 1);
    shelf.saves[0]!(500);
    await user.sees('[role=alert]', 'It was not saved. Try again.');
    assert.equal(await valueOf(user, 'input'), 'Emma again');

    await user.click('Save');
    await eventually(() => shelf.saves.length, 2);
    shelf.saves[1]!(200);
    await user.sees('h1', 'EMMA AGAIN');
    await eventually(() => user.read('probe.textOf(probe.focused)'), 'Save');
    assert.equal(shelf.saves.length, 2);
  },
  {
    api(request, response) {
      if (request.method === 'GET') return void sendJson(response, { title: shelf.title });
      void text(request).then((body) =>
        shelf.saves.push((status) => {
          if (status === 200) shelf.title = JSON.parse(body).title.toUpperCase();
          sendJson(response.writeHead(status), {});
        }),
      );
    },
  },
);

const statuses = [200, 404, 500, 200];

recipe(
  'A 404 page',
  'tells a missing record from an unknown path and from a failure',
  async (user) => {
    await user.open('books/1');
    await lists(user, 'nav, h1', 'Library', 'Emma');
    await user.open('books/2');
    await lists(user, 'nav, h1', 'Library', 'No such book');
    await user.isAt('books/2');
    await user.open('nowhere');
    await lists(user, 'nav, h1', 'No such page');
    await user.isAt('nowhere');
    await user.open('books/3');
    await user.click('Try again');
    await lists(user, 'nav, h1', 'Library', 'Emma');
    assert.match(user.problems.splice(0).join(), /^uncaught: .*The server answered 500\./);
  },
  { api: (_request, response) => sendJson(response.writeHead(statuses.shift()!), { title: 'Emma' }) },
);

recipe('A modal route', 'closes by button, Esc and Back, and leaves the list as it was', async (user) => {
  await user.open('photos');
  await user.page.addStyleTag({ content: 'p { height: 100vh }' });
  for (const [close, focused] of [
    [() => user.click('Close'), 'Open photo 3'],
    [() => user.page.keyboard.press('Escape'), 'Open photo 3'],
    [() => user.back(), 'Open photo 1 Open photo 2 Open photo 3'],
  ] as const) {
    await user.click('Open photo 3');
    await user.sees('dialog:modal', 'Photo 3 Close');
    await user.isAt('photos/3');
    assert.equal(await user.read('probe.textOf(probe.focused)'), 'Close');
    const scrolled = await user.read('scrollY');
    assert.ok(scrolled > 0);
    await close();
    await user.isAt('photos');
    await user.hasScopes('/photos');
    assert.deepEqual(await user.read('[scrollY, probe.textOf(probe.focused)]'), [scrolled, focused]);
  }
});

recipe('A modal route', 'opens over the list from a deep link', async (user) => {
  await user.open('photos/2');
  await user.sees('dialog:modal', 'Photo 2 Close');
  await user.click('Close');
  await user.isAt('photos');
  await user.click('Open photo 1');
  await user.sees('dialog:modal', 'Photo 1 Close');
});

recipe('Breadcrumbs', 'follows the routes down and up', async (user) => {
  await user.open('shelves/poetry');
  await lists(user, 'nav a', 'Shelves', 'Shelf poetry');
  await user.click('Open book 7');
  await lists(user, 'nav a', 'Shelves', 'Shelf poetry', 'Book 7');
  await lists(user, '[aria-current=page]', 'Book 7');
  await user.click('Shelf poetry');
  await user.isAt('shelves/poetry');
  await lists(user, '[aria-current=page]', 'Shelf poetry');
  await user.click('Shelves');
  await lists(user, 'nav a', 'Shelves');
});

recipe('Unsaved changes', 'asks for a link, Back and a reload, until the note is saved', async (user) => {
  const asked: string[] = [];
  let agrees = false;
  user.page.on('dialog', (dialog) => {
    void (agrees ? dialog.accept() : dialog.dismiss()).then(() => asked.push(dialog.type()));
  });
  await user.open();
  await user.click('Write');
  await user.type('Note', 'Milk');
  const ways = [() => user.click('Home'), () => user.back(), () => user.read('location.reload()')];
  for (const [index, leave] of ways.entries()) {
    await leave();
    await eventually(() => asked.length, index + 1);
    await user.isAt('edit');
    assert.equal(await valueOf(user, 'textarea'), 'Milk');
  }
  await user.click('Save');
  await user.click('Home');
  await user.isAt('');

  agrees = true;
  await user.click('Write');
  await user.type('Note', 'Tea');
  await user.click('Home');
  await user.isAt('');
  await eventually(() => asked, ['confirm', 'confirm', 'beforeunload', 'confirm']);
});

recipe('Tabs', 'keeps what was typed and where each tab was, until the module is left', async (user) => {
  await user.open('mail');
  await user.click('Read message 7');
  await user.click('Compose');
  await user.type('Text', 'Dear');
  await lists(user, '[aria-current]', 'Compose');
  await user.click('Inbox');
  await user.sees('h1', 'Message 7');
  await user.click('Inbox');
  await user.isAt('mail/inbox');
  await user.click('Compose');
  await user.isAt('mail/compose');
  assert.equal(await valueOf(user, 'textarea'), 'Dear');
  await user.click('Leave');
  await user.hasScopes('/');
});

const ADOPTING = 'Adopting it one route at a time';

recipe(ADOPTING, 'links the old app and the new route, with no page load', async (user) => {
  await user.open();
  await user.read('window.isFirstLoad = true');
  await user.click('About');
  await user.isAt('about');
  await user.click('Your last order');
  await user.sees('h1', 'Order 7 is on its way');
  await user.back();
  await user.click('Your last order');
  await user.click('Home');
  await user.sees('a', 'About');
  assert.equal(await user.read('window.isFirstLoad'), true);
});

recipe(
  ADOPTING,
  "loads a server's page when there is no catch-all",
  async (user) => {
    await user.open('orders/7');
    await user.read('window.isFirstLoad = true');
    await Promise.all([user.page.waitForNavigation(), user.click('Home')]);
    await eventually(() => user.read('[location.pathname, window.isFirstLoad ?? false]'), ['/', false]);
    // This server has no page of its own there, and answers with the app.
    await eventually(() => user.problems.splice(0).join(), /No route matches \/\./);
  },
  {
    change: ({ main, recipe }) => ({
      main,
      recipe: recipe.replace(/\{ path: '\/\*'.*/, ''),
    }),
  },
);

recipe(
  ADOPTING,
  "runs inside another router's page, and leaves the address to it",
  async (user) => {
    await user.open('old/page');
    await user.click('Next');
    await user.sees('h1', 'Step 2');
    await user.isAt('old/page');
    await user.read(`window.scope = probe.router.scope, document.querySelector('route-shell').remove()`);
    await eventually(() => user.read('scope.disposed'), true);
  },
  {
    change: () => ({
      recipe: '',
      main: `import { html, render } from 'lit';
        import 'scopeway';
        const routes = [
          { path: '/start', render: () => html\`<a href="/next">Next</a>\` },
          { path: '/next', render: () => html\`<h1>Step 2</h1>\` },
        ];
        render(html\`${/`(<route-shell \.routes.*?>)`/.exec(read(PAGE))![1]}<route-outlet></route-outlet></route-shell>\`, document.body);`,
    }),
  },
);

it('has a test for every recipe', () => {
  const headings = [...read(PAGE).matchAll(/^## (.*)$/gm)].map(([, heading]) => heading);
  assert.deepEqual([...tried], headings);
});
