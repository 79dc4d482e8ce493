import type { Bindings } from '../di/binding.js';
import { attempt, report } from '../di/errors.js';
import type { Scope } from '../di/scope.js';
import { defaultStack, followStack, topOf } from '../di/scope-stack.js';
import { HostElement } from './host-element.js';
import type { Place } from './place.js';

/**
 * Gives its subtree a scope for as long as it is in the document. Its properties are read when the scope
 * opens, so a template may pass a new array on every render.
 *
 * @tag scope-provider
 * @attr name - Names the scope in errors and in the inspector.
 */
export class ScopeProvider extends HostElement {
  /** What the scope binds. */
  declare bindings: Bindings | undefined;
  /** Runs once the scope's eager singletons are ready. */
  declare onInit: ((scope: Scope) => unknown) | undefined;
  /** Runs when the scope closes, before its instances do. */
  declare onDispose: ((scope: Scope) => unknown) | undefined;

  #stopFollowingLocator: (() => void) | undefined;

  /** The scope, while the element is in the document. */
  get scope(): Scope | undefined {
    return this.provided.value?.scope;
  }

  /** @internal */
  protected enter(around: Place | undefined): void {
    this.#stopFollowingLocator?.();
    if (!around)
      this.#stopFollowingLocator = followStack(defaultStack, () => this.isConnected && this.#open(undefined));
    // Markup is connected before a script can set its properties.
    if (this.bindings) this.#open(around);
    else queueMicrotask(() => this.isConnected && around === this.around && this.#open(around));
  }

  /** @internal */
  protected leave(): void {
    const { scope } = this;
    this.#stopFollowingLocator?.();
    this.provided.value = undefined;
    close(scope);
  }

  #open(around: Place | undefined): void {
    const parent = around?.scope ?? topOf(defaultStack);
    const { scope: previous, bindings, onInit, onDispose } = this;
    if (parent.disposed) return;
    if (previous?.parent === parent && !previous.disposed) {
      return void (this.provided.value = { ...around, scope: previous });
    }
    attempt(() => {
      const scope = parent.child({
        name: this.getAttribute('name') ?? 'scope-provider',
        bindings,
        onInit,
        onDispose,
      });
      this.provided.value = { ...around, scope };
      close(previous);
      return scope.allReady().catch((error: unknown) => scope.disposed || report(error));
    });
  }
}

/** One that is closing already was closed by its parent, which reports the errors. */
function close(scope: Scope | undefined): void {
  if (scope && !scope.disposed) scope.dispose().catch(report);
}

declare global {
  interface HTMLElementTagNameMap {
    'scope-provider': ScopeProvider;
  }
}
