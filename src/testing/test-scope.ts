import type { ScopeOptions } from '../di/options.js';
import { Scope } from '../di/scope.js';
import { OpenResources } from './open-resources.js';
import { type OverrideOptions, Overrides } from './overrides.js';

/** Options of {@link createTestScope}. */
export interface TestScopeOptions extends Omit<ScopeOptions, 'onInit' | 'sealed'>, OverrideOptions {}

/** A root scope for testing services. Make one with {@link createTestScope}. */
export class TestScope extends Scope {
  #overrides: Overrides;
  #resources: OpenResources;

  /** @internal */
  constructor({ bindings = [], ...options }: TestScopeOptions) {
    const overrides = new Overrides(options);
    super({ name: 'test', ...options, mapBinding: overrides.mapBinding });
    this.#overrides = overrides;
    this.#resources = new OpenResources(this, (event) => {
      overrides.hear(event);
      if (event.type === 'closed' && event.scope === this) this.#resources.stop();
    });
    try {
      overrides.standIn(this);
      this.register(bindings);
    } catch (error) {
      void this.dispose();
      throw error;
    }
  }

  /** The overrides that have replaced no binding and were never injected: a wrong token or name, perhaps. */
  get unusedOverrides(): string[] {
    return this.#overrides.unused;
  }

  /** After `dispose`, throws `left-open` naming each scope, cubit, bloc or disposer that has outlived it. */
  assertNothingOpen(): void {
    this.#resources.assertNone();
  }
}

/** Opens a root scope in which `overrides` replace bindings at any depth. It needs no DOM. */
export function createTestScope(options: TestScopeOptions = {}): TestScope {
  return new TestScope(options);
}
