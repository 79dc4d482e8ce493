import { defineCE, expect, fixture, html } from '@open-wc/testing';
import { Bloc, Cubit, WatchingElement, createRouter, dispatchState, inject, memoryHistory } from 'scopeway';
import { Command, RetryableCommand } from 'scopeway/commands';
import { deferred, errorOf, flush, reportedDuring } from '../../support/async.js';

describe('state on a route', () => {
  let router;
  afterEach(() => router.dispose());

  /** Opens a page of the given class, and gives its element. */
  async function open(component, options?) {
    const tag = defineCE(component);
    router = createRouter({
      history: memoryHistory('/page'),
      routes: [
        { path: '/page', component },
        { path: '/away', render: () => 'away' },
      ],
      ...options,
    });
    const shell = await fixture(
      html`<route-shell .router=${router}><route-outlet></route-outlet></route-shell>`,
    );
    await router.settled();
    return shell.querySelector<any>(tag);
  }

  const leave = async () => {
    await router.navigate('/away');
    await router.settled();
  };

  it('aborts a real fetch when the route is left', async () => {
    let response;
    const page = await open(
      class extends WatchingElement {
        load = Command.createAsync(async (_: void, { signal }) => {
          // The body stays unread, so the request is still open however fast the server is.
          response = await fetch(import.meta.url, { signal, cache: 'no-store' });
          hasAnswered.resolve();
          await deferred().promise;
        });
      },
    );
    const hasAnswered = deferred();
    const outcome = errorOf(page.load.runAsync());
    await hasAnswered.promise;
    expect(response.ok).to.equal(true);
    expect(await reportedDuring(leave)).to.eql([]);
    expect([(await errorOf(response.text())).name, (await outcome).name]).to.eql([
      'AbortError',
      'AbortError',
    ]);
  });

  it('drops a waiting retry when the route is left', async () => {
    const page = await open(
      class extends WatchingElement {
        save = new RetryableCommand(
          Command.createAsync(() => Promise.reject('down')),
          { delay: 3_600_000 },
        );
      },
    );
    const outcome = errorOf(page.save.runAsync());
    await flush();
    expect(page.save.isRetrying.value).to.equal(true);
    expect(await reportedDuring(leave)).to.eql([]);
    expect([(await outcome).name, page.save.isRetrying.value]).to.eql(['AbortError', false]);
  });

  it('aborts a running handler when the route is left, and ignores its late answer', async () => {
    const answer = deferred<string>();
    let signal;
    class Search extends Bloc<string, string> {
      constructor() {
        super('idle');
        this.on('typed', async (_, emit) => {
          signal = emit.signal;
          emit('searching');
          emit(await answer.promise);
        });
      }
    }
    const page = await open(
      class extends WatchingElement {
        static bindings = [Search];
        onInit() {
          this.get(Search).add('typed');
        }
        render() {
          return this.watch(Search);
        }
      },
    );
    const search = page.get(Search);
    expect([page.shadowRoot.textContent, signal.aborted]).to.eql(['searching', false]);
    await leave();
    answer.resolve('found');
    await flush();
    expect([signal.aborted, search.isClosed, search.state]).to.eql([true, true, 'searching']);
  });

  it("brings an app-wide sign-out to a page's cubit", async () => {
    class Auth extends Cubit<boolean> {}
    class Cart extends Cubit<string> {
      onSignOut = () => this.emit('empty');
    }
    const onInit = () =>
      dispatchState(inject(Auth), (bloc: any, isIn) => isIn === false && bloc.onSignOut?.());
    const page = await open(
      class extends WatchingElement {
        static bindings = [Cart];
        render() {
          return this.watch(Cart);
        }
      },
      { bindings: [Auth] },
    );
    router.scope.run(onInit);
    await flush();
    page.get(Auth).emit(false);
    await flush();
    expect(page.shadowRoot.textContent).to.equal('empty');
  });
});
