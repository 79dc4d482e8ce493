import { fail, report } from '../di/errors.js';
import { Locator } from '../di/locator.js';
import type { GetOptions } from '../di/options.js';
import { asyncDispose } from '../di/ownership.js';
import type { Scope } from '../di/scope.js';
import type { Token, ValueOf } from '../di/token.js';
import { type MemoryHistory, memoryHistory } from '../router/history/history.js';
import type { NavigationResult } from '../router/navigation/navigation.js';
import type { NavigateOptions, RouterOptions } from '../router/navigation/options.js';
import { createRouter } from '../router/full-router.js';
import type { Router } from '../router/router.js';
import { OpenResources } from './open-resources.js';
import { type OverrideOptions, Overrides } from './overrides.js';
import type { Stage } from './stage.js';

/** Options of {@link mountRoutes}: those of `createRouter`, and these. */
export interface MountOptions extends Omit<RouterOptions, 'history' | 'locator' | 'parent'>, OverrideOptions {
  /** Where the app starts. Defaults to `/`. */
  url?: string;
  /** The Lit template inside the shell. Defaults to one `<route-outlet>`. */
  layout?: unknown;
  /** `false` gives the app at once, while its first navigation is under way. */
  settle?: boolean;
  /** Takes the router's errors. Without it, each rejects the next `navigate`, `settled` or `dispose`. */
  onError?: (error: unknown) => void;
}

/** Routes running on memory history. Make one with {@link mountRoutes}. */
export class TestApp {
  readonly router: Router<string>;
  readonly history: MemoryHistory;
  #overrides: Overrides;
  #resources: OpenResources;
  #stage: Stage | undefined;
  #errors = new Set<unknown>();
  #disposal: Promise<void> | undefined;
  #isOver = false;

  /** @internal */
  constructor(mount: MountOptions, DomStage: typeof Stage | undefined) {
    const { url, layout, onError, settle, overrides: listed, ...options } = mount;
    const overrides = (this.#overrides = new Overrides(mount));
    const { mapBinding } = overrides;
    const { env, disposeTimeout, ifPresent } = options;
    const locator = new Locator({ env, disposeTimeout, ifPresent, mapBinding });
    this.#resources = new OpenResources(locator.root, (event) => overrides.hear(event));
    this.history = memoryHistory(url);
    try {
      overrides.standIn(locator.root);
      this.router = createRouter({
        ...options,
        ...(DomStage && !DomStage.canScroll && { scroll: false }),
        locator,
        mapBinding,
        history: this.history,
        onError: (error) => this.#receive(error, onError),
      });
      this.#stage = DomStage && new DomStage(this.router, layout);
    } catch (error) {
      this.#resources.stop();
      locator.root.dispose().catch(report);
      throw error;
    }
    void this.router.start();
  }

  /** The `<route-shell>`, which is in the document until `dispose`. */
  get shell(): HTMLElement {
    return this.#stage?.shell ?? fail('invalid-argument', 'There is no shell without a DOM. Use a browser.');
  }

  /** The element of the innermost active route that has one. */
  get page(): HTMLElement | undefined {
    return this.router.core.tree.chain.findLast(({ element }) => element)?.element as HTMLElement | undefined;
  }

  /** The scope of the innermost active route, else the top app scope. */
  get scope(): Scope {
    return this.router.core.tree.chain.at(-1)?.scope ?? this.router.locator.current;
  }

  /** The names of the scopes below the root that have not finished closing, parents first. */
  get openScopes(): string[] {
    const below = (scope: Scope): string[] => scope.children.flatMap((each) => [each.name, ...below(each)]);
    return below(this.router.scope);
  }

  /** The overrides that have replaced no binding and were never injected: a wrong token or name, perhaps. */
  get unusedOverrides(): string[] {
    return this.#overrides.unused;
  }

  /** What the current page would be given for a token. */
  get<K extends Token>(token: K, options?: GetOptions<K>): ValueOf<K> {
    return this.scope.get(token, options);
  }

  /** Navigates, then waits as `settled` does. */
  async navigate(url: string | URL, options?: NavigateOptions): Promise<NavigationResult> {
    if (this.#disposal) fail('scope-disposed', 'The test app is disposed. Mount the routes again.');
    const result = await this.router.navigate(url, options);
    await this.settled();
    return result;
  }

  /** Goes back, then waits as `settled` does. */
  back(): Promise<void> {
    this.router.back();
    return this.settled();
  }

  /** Goes forward, then waits as `settled` does. */
  forward(): Promise<void> {
    this.router.forward();
    return this.settled();
  }

  /**
   * Waits until no navigation or disposal is under way, in nested routers either, and every Lit element in the
   * shell has rendered. Rejects with the errors that the router has met since the last call.
   */
  async settled(): Promise<void> {
    const keep = (error: unknown) => this.router.core.onError(error);
    for (let work: Promise<unknown>[] = []; ;) {
      await Promise.all([this.router.settled(), ...work.map((each) => each.catch(keep))]);
      work = this.#stage?.work() ?? [];
      if (!work.length && !this.router.core.work.size) return this.#throwErrors();
    }
  }

  /**
   * Closes every route and the root scope, and removes the shell. Rejects with any errors not yet thrown. Calling
   * it again is harmless.
   */
  dispose(): Promise<void> {
    // The errors go to the first caller only, so that an `afterEach` may call it again.
    return this.#disposal?.catch(() => {}) ?? (this.#disposal = this.#close());
  }

  /** Lets `await using` dispose the app. */
  [asyncDispose](): Promise<void> {
    return this.dispose();
  }

  /** After `dispose`, throws `left-open` naming each scope, cubit, bloc or disposer that has outlived the app. */
  assertNothingOpen(): void {
    this.#resources.assertNone();
  }

  async #close(): Promise<void> {
    const { core, scope } = this.router;
    // The root closes as it does in a real app: by its own rules, and with the routes out of the DOM by then.
    core.closeAll();
    await scope.dispose().catch(core.onError);
    await this.router.dispose().catch(() => {});
    await this.router.settled();
    this.#stage?.shell.remove();
    this.#resources.stop();
    this.#isOver = true;
    this.#throwErrors();
  }

  #receive(error: unknown, onError: MountOptions['onError']): void {
    const keep = (unhandled: unknown) => (this.#isOver ? report(unhandled) : this.#errors.add(unhandled));
    try {
      (onError ?? keep)(error);
    } catch (thrown) {
      // An assertion in the test's own handler.
      keep(thrown);
    }
  }

  #throwErrors(): void {
    const errors = [...this.#errors];
    this.#errors.clear();
    if (errors.length > 1) throw combine(errors);
    if (errors.length) throw errors[0];
  }
}

function combine(errors: unknown[]): AggregateError {
  const lines = errors.map((error) => `\n  - ${error instanceof Error ? error.message : typeof error}`);
  return new AggregateError(errors, `The router met ${errors.length} errors:${lines.join('')}`);
}

/**
 * Starts routes at a URL on memory history, inside a `<route-shell>` if there is a document, and waits for the
 * first page. If that fails, it tears the app down and rejects with the error.
 */
export async function mountRoutes(options: MountOptions): Promise<TestApp> {
  if (!Array.isArray(options?.routes))
    fail(
      'invalid-argument',
      `mountRoutes() takes options with routes, as in mountRoutes({ routes, url: '/' }).`,
    );
  const app = new TestApp(options, globalThis.document && (await import('./stage.js')).Stage);
  try {
    if (options.settle !== false) await app.settled();
  } catch (error) {
    await app.dispose().catch((later: unknown) => Promise.reject(combine([error, later])));
    throw error;
  }
  return app;
}
