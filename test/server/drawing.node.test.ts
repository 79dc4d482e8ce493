import assert from 'node:assert/strict';
import { describe, it } from 'node:test';
import { LitElementRenderer } from '@lit-labs/ssr';
import { ContextConsumer, ContextProvider, createContext } from '@lit/context';
import { QueryClient } from '@tanstack/query-core';
import { parse } from 'devalue';
import { LitElement, ReactiveElement, css, html, nothing } from 'lit';
import { classMap } from 'lit/directives/class-map.js';
import { keyed } from 'lit/directives/keyed.js';
import { repeat } from 'lit/directives/repeat.js';
import {
  Bind,
  Cubit,
  Scope,
  WatchingElement,
  createOnce,
  deferred,
  inject,
  notFound,
  routeLink,
  token,
  transfer,
  viewTransitions,
} from 'scopeway';
import { bindQueryClient, resolveQuery } from 'scopeway/query';
import { never, serve } from './support.js';

const show = (render: () => unknown, options = {}) => serve({ routes: [{ path: '*', render }], ...options });
const dataOf = (body: string) =>
  parse(/<script type="application\/json" data-scopeway="1">(.*?)<\/script>/.exec(body)![1]);

describe('routeLink', () => {
  const linksOf = (markup: string) =>
    markup.match(/<a ("[^"]*"|[^>])*>/g)?.map((tag) => tag.replace(/ +>$/, '>'));

  it('writes href and aria-current, at any depth of templates and directives', async () => {
    const link = (id: string) =>
      html`<a ${routeLink('/books/:id', { params: { id }, query: { q: '"&' } })}></a>`;
    const { get, errors } = show(
      () =>
        html`<a title="a > b" id=${'x'} ${routeLink('/books')} lang=${'en'}></a>
          <!-- <a -->${[link('1')]} ${repeat(['a b'], link)} ${keyed(1, link('3'))} <a ${nothing}></a
          ><a ${routeLink('2')}></a><a ${routeLink('http://shop.test/app/x')}></a>`,
      { base: '/app' },
    );
    assert.deepEqual(linksOf((await get('/app/books/1')).markup), [
      '<a title="a > b" id="x" href="/app/books" aria-current="page" lang="en">',
      '<a href="/app/books/1?q=%22%26">',
      '<a href="/app/books/a%20b?q=%22%26">',
      '<a href="/app/books/3?q=%22%26">',
      '<a>',
      '<a href="/app/books/2">',
      '<a href="/app/x">',
    ]);
    assert.deepEqual(errors, []);
  });

  it("adds activeClass to the link's own classes", async () => {
    const on = { activeClass: 'on "$&' };
    const { get } = show(
      () =>
        html`<a class="a" ${routeLink('/x', on)}></a
          ><a ${routeLink('/x', on)} class=${classMap({ b: true })}></a> <a ${routeLink('/x', on)}></a
          ><a class="c" ${routeLink('/y', on)}></a>`,
    );
    assert.deepEqual(linksOf((await get('/x')).markup), [
      '<a class="a on &quot;$&amp;" href="/x" aria-current="page">',
      '<a class=" b on &quot;$&amp;" href="/x" aria-current="page">',
      '<a class="on &quot;$&amp;" href="/x" aria-current="page">',
      '<a class="c" href="/y">',
    ]);
  });

  it('leaves a link that navigate would refuse without href, and reports it', async () => {
    const { get, errors } = show(() => html`<a ${routeLink('javascript:alert(1)')}>x</a>`);
    const { status, markup } = await get('/');
    assert.deepEqual([status, linksOf(markup), errors[0].code], [200, ['<a>'], 'invalid-url']);
  });

  it('takes its base from the document, as a browser does', async () => {
    const document = '<!-- <base href="/no/"> --><base href=/shop/index.html><!--app-head--><!--app-html-->';
    const { get } = show(() => html`<a ${routeLink('/y')}></a>`, { document });
    assert.deepEqual(linksOf((await get('/shop/x')).markup), ['<a href="/shop/y">']);
  });
});

describe('elements', () => {
  const Name = token<string>('name');
  const plain = createContext<string>('plain');
  const log: string[] = [];

  class Reader extends WatchingElement {
    #bound = new ContextConsumer(this, { context: createContext<string>(Name) });
    #plain = new ContextConsumer(this, { context: plain });
    render() {
      return `[${this.get(Name)} ${this.#bound.value} ${this.#plain.value}]`;
    }
  }
  customElements.define('x-reader', Reader);
  class Wrapper extends LitElement {
    provider = new ContextProvider(this, { context: plain, initialValue: 'wrapped' });
    render() {
      return html`<scope-provider
          .bindings=${[Bind.value(Name, 'slotted')]}
          .onDispose=${() => log.push('provider closed')}
        >
          <slot name="in"></slot></scope-provider
        ><slot></slot>`;
    }
  }
  customElements.define('x-wrapper', Wrapper);
  customElements.define('x-plain', class extends ReactiveElement {});

  it('finds scopes and contexts through providers, slots and elements that it does not draw', async () => {
    const { get, errors } = show(
      () =>
        html`<x-plain><x-reader></x-reader></x-plain>
          <x-wrapper><x-reader slot="in"></x-reader><x-reader></x-reader></x-wrapper><x-reader></x-reader>`,
      { bindings: [Bind.value(Name, 'root')] },
    );
    assert.deepEqual((await get('/')).text.match(/\[.*?\]/g), [
      '[root root undefined]',
      '[slotted slotted wrapped]',
      '[root root wrapped]',
      '[root root undefined]',
    ]);
    assert.deepEqual([log.splice(0), errors], [['provider closed'], []]);
  });

  it('disconnects what it has connected, and closes what an element made once, even if a render throws', async () => {
    class Tidy extends WatchingElement {
      connectedCallback() {
        super.connectedCallback();
        log.push('connected');
      }
      disconnectedCallback() {
        super.disconnectedCallback();
        log.push('disconnected');
      }
      render() {
        createOnce(this, 'x', () => ({ close: () => log.push('closed') }));
        throw new Error('broken');
      }
    }
    const { get, errors } = serve({ routes: [{ path: '', component: Tidy }] });
    assert.equal((await get('/')).status, 500);
    assert.deepEqual([log.splice(0), errors.length], [['connected', 'disconnected', 'closed'], 1]);
  });

  it("heeds Lit's renderOptions", async (t) => {
    class Touchy extends LitElement {
      connectedCallback() {
        window.focus();
      }
      render() {
        return 'drawn';
      }
    }
    customElements.define('x-touchy', Touchy);
    const { get, errors } = show(() => html`<x-touchy></x-touchy><x-touchy skip></x-touchy>`);
    assert.equal((await get('/')).status, 500);
    assert.deepEqual(
      errors.map(({ code, cause }) => [code, cause.name]),
      [['browser-only', 'ReferenceError']],
    );
    t.after(() => LitElementRenderer.renderOptions.pop());
    LitElementRenderer.renderOptions.push((element) =>
      element.hasAttribute('skip') ? { disableSsr: true } : { connectedCallback: false },
    );
    assert.equal((await get('/')).text, 'drawn');
  });

  it('draws the styles and properties of a class that has no tag name', async () => {
    class Nameless extends LitElement {
      static styles = css`
        p {
          color: red;
        }
      `;
      static properties = { id: { reflect: true } };
      render() {
        return this.id;
      }
    }
    const { body } = await serve({ routes: [{ path: ':id', component: Nameless, props: true }] }).get(
      '/a%22b',
    );
    assert.match(
      body,
      /<route-nameless-s0 [^>]* id="a&quot;b"><template shadowrootmode="open"><style>\s*p {\s+color: red/,
    );
  });

  it('leaves navigators and nested shells empty, and shows a view in one outlet only', async () => {
    const render = () =>
      html`<route-outlet initial-route="/"></route-outlet>
        <route-shell><route-outlet></route-outlet></route-shell>|<route-outlet></route-outlet>|<route-outlet
        ></route-outlet>`;
    const { get } = serve({ routes: [{ render, children: [{ path: '', render: () => 'page' }] }] });
    assert.equal((await get('/')).text, '|page|');
  });

  it('writes no flag for a property that is false', async () => {
    const { get } = show(
      () =>
        html`<input .checked=${false} .disabled=${true} draggable=${false} />
          <p .hidden=${undefined}></p>`,
    );
    assert.match((await get('/')).markup, /<input disabled="true" draggable="false" \/>\s*<p ><\/p>/);
  });

  it("bears the app's observers that are meant for a browser", async () => {
    const { get, errors } = show(() => 'page', { observers: [viewTransitions()] });
    assert.deepEqual([(await get('/')).text, errors], ['page', []]);
  });
});

describe('ssr: false', () => {
  it("runs none of the route's code, and draws the nearest pending view in the layouts above", async () => {
    const ran = () => assert.fail('It ran.');
    const { get, errors } = serve({
      routes: [
        {
          render: () => html`Layout <route-outlet></route-outlet>`,
          pending: (...args) => `wait${args.filter(Boolean).length}`,
          children: [
            {
              path: 'a',
              ssr: false,
              title: 'A',
              canMatch: ran,
              canActivate: ran,
              bindings: [Bind.singleton(token('x'), ran)],
              load: ran,
            },
            {
              path: 'b',
              load: async () => ({
                ssr: false,
                pending: () => 'own',
                children: [{ path: 'c', resolve: { ran }, render: ran }],
              }),
            },
            { path: 'guarded', canActivate: () => false, children: [{ path: '', ssr: false, render: ran }] },
          ],
        },
      ],
    });
    const answers = [await get('/a/deep'), await get('/b/c'), await get('/guarded')];
    assert.deepEqual(
      answers.map(({ status }) => status),
      [200, 200, 403],
    );
    assert.deepEqual([answers[0].text, answers[1].text, errors], ['Layout wait0', 'Layout own', []]);
    assert.match(answers[0].markup, /<title>A</);
  });
});

describe('the data', () => {
  it('is written in version 1 of the format', async () => {
    const { get } = serve({
      build: 'b1',
      bindings: [bindQueryClient()],
      routes: [
        {
          path: 'books',
          name: 'shelf',
          onInit: () => transfer('count', () => 2n),
          resolve: {
            when: () => new Date(5),
            later: deferred(() => assert.fail('It ran.')),
            cached: resolveQuery(() => ({
              queryKey: ['q'],
              queryFn: () => 1,
              initialData: 3,
              initialDataUpdatedAt: 9,
              staleTime: Infinity,
            })),
          },
          children: [{ path: ':id', resolve: { book: notFound }, render: () => '' }],
        },
      ],
      notFound: () => '',
    });
    assert.deepEqual(dataOf((await get('/books/1?a=b')).body), [
      'b1',
      '/books/1?a=b',
      undefined,
      new Map([
        ['[1,"/books","shelf"]', new Map([['when', [new Date(5)]]])],
        ['[2,"/books/:id",null]', new Map([['book', []]])],
      ]),
      new Map([['count', [[2n]]]]),
      new Map([['[]', [[['q'], '["q"]', 3, 9]]]]),
    ]);
  });

  it('names the route and key, or the transfer or query, of a value that cannot travel', async () => {
    class Book {}
    const render = () => '';
    const { get, errors } = serve({
      bindings: [bindQueryClient()],
      routes: [
        { path: 'a/:id', resolve: { fine: () => 1, shelf: () => ({ books: [new Book()] }) }, render },
        { path: 'b', onInit: () => transfer('hook', () => ({ run() {} })), render },
        { path: 'c', onInit: () => inject(QueryClient).setQueryData(['q'], new Book()), render },
      ],
    });
    for (const path of ['/a/1', '/b', '/c']) assert.equal((await get(path)).status, 500);
    assert.deepEqual(
      errors.map(({ code }) => code),
      Array(3).fill('not-transferable'),
    );
    assert.match(errors[0].message, /resolver shelf of route \/a\/:id .* at \.books\[0\]/);
    assert.match(errors[1].message, /transfer\('hook'\)/);
    assert.match(errors[2].message, /Query \["q"\]/);
  });

  it('leaves out the cache of a client that all requests share', async () => {
    const parent = new Scope({ bindings: [bindQueryClient()] });
    const { get } = serve({
      parent,
      routes: [
        { path: '', onInit: () => inject(QueryClient).setQueryData(['q'], 'private'), render: () => '' },
      ],
    });
    assert.doesNotMatch((await get('/')).body, /private/);
    await parent.dispose();
  });

  it('waits for transfers that nothing awaits, one after the other, and for no longer than timeout', async () => {
    class Feed extends Cubit<string> {
      constructor(second: () => unknown) {
        super('empty');
        void this.#load(inject(Scope), second);
      }
      async #load(scope: Scope, second: () => unknown) {
        await transfer('feed', () => new Promise((resolve) => setTimeout(resolve, 5, 'a')));
        await transfer('feed', () => Promise.reject(new Error()), { scope }).catch(() => {});
        this.emit(String(await transfer('feed', second, { scope })));
      }
    }
    class FeedPage extends WatchingElement {
      render() {
        return this.watch(Feed);
      }
    }
    const appWith = (second: () => unknown, timeout?: number) =>
      serve({
        timeout,
        routes: [{ path: '', component: FeedPage, bindings: [Bind.singleton(Feed, () => new Feed(second))] }],
      });
    const { text, body } = await appWith(() => 'b').get('/');
    assert.deepEqual([text, dataOf(body)[4].get('feed')], ['b', [['a'], undefined, ['b']]]);
    assert.equal((await appWith(never, 50).get('/')).status, 504);
  });

  it('only calls load where it cannot tell the request, and warns', async (t) => {
    const warn = t.mock.method(console, 'warn', () => {});
    const onInit = () => Promise.resolve().then(() => transfer('late', () => 'value'));
    const { status, body } = await serve({ routes: [{ path: '', onInit, render: () => '' }] }).get('/');
    assert.deepEqual(
      [status, dataOf(body)[4].size, warn.mock.calls[0].arguments[0].code],
      [200, 0, 'no-injection-context'],
    );
    await assert.rejects(transfer((() => 1) as any, undefined as any), { code: 'invalid-argument' });
  });
});
