import { DEVELOPMENT } from '../di/development.js';
import { type Reporter, attempt } from '../di/errors.js';
import { chain } from '../di/records.js';
import { labelOf } from '../di/token.js';

type HookName = 'onChange' | 'onError' | 'onEvent' | 'onTransition' | 'onDone';

/** The key under which a cubit shares its hooks with `Bloc`. A symbol, since any name may be a subclass's. */
export const ownHooks = /* @__PURE__ */ Symbol();

/**
 * Calls the hooks that a cubit's or bloc's class defines. A class may have members of these names for ends of its
 * own, such as the `onChange(text)` of a form. So, unless the `hooks` option settles it, a member is taken for a
 * hook only while it looks and behaves like one.
 */
export class OwnHooks {
  #host: Partial<Record<HookName, (...args: unknown[]) => unknown>>;
  #areDeclared: boolean | undefined;
  #report: Reporter;
  #methods = new Map<HookName, (...args: unknown[]) => unknown>();
  #running: HookName[] = [];

  constructor(host: object, areDeclared: boolean | undefined, report: Reporter) {
    this.#host = host;
    this.#areDeclared = areDeclared;
    this.#report = report;
  }

  /** Takes the class's method of this name for a hook, if it could be one. */
  adopt(name: HookName, parameters = 1): void {
    const host = this.#host;
    if (this.#areDeclared !== undefined || !(name in host)) return;
    // By its descriptor, so that no getter runs.
    let method = chain(host, Object.getPrototypeOf)
      .map((each) => Object.getOwnPropertyDescriptor(each, name))
      .find(Boolean)?.value as unknown;
    if (typeof method !== 'function' || method.length > parameters) return;
    // What it emits after an `await` could not be held back, and would call it again for ever.
    if (name !== 'onError' && method.constructor.name === 'AsyncFunction') {
      if (DEVELOPMENT) warn(host, name, 'is async');
      return;
    }
    this.#methods.set(name, method as () => unknown);
    // Code that calls, binds or replaces it has its own use for it.
    Object.defineProperty(host, name, {
      configurable: true,
      get: () => (this.#methods.delete(name), method),
      set: (value: unknown) => (this.#methods.delete(name), (method = value)),
    });
  }

  /** Calls a hook, unless it is running already, and gives its answer. A failure is reported. */
  call(name: HookName, ...args: unknown[]): unknown {
    const hook = this.#areDeclared ? this.#host[name] : this.#methods.get(name);
    if (!hook || this.#running.includes(name)) return undefined;
    let answer: unknown;
    this.#running.push(name);
    attempt(() => {
      try {
        return (answer = hook.apply(this.#host, args));
      } finally {
        this.#running.pop();
      }
    }, this.#report);
    return answer;
  }

  /** Whether an `emit` or `add` is to be dropped: it shows the method that was taken for a hook to be an action. */
  intercepts(): boolean {
    const name = this.#running.at(-1);
    if (!name || name === 'onError' || this.#areDeclared) return false;
    if (this.#methods.delete(name) && DEVELOPMENT) warn(this.#host, name, 'emits or adds');
    return true;
  }
}

function warn(host: object, name: HookName, reason: string): void {
  console.warn(
    `${labelOf(host.constructor)}.${name} ${reason}, so it is not taken for a hook.`,
    'Say which it is: pass { hooks: true } or { hooks: false } to super().',
  );
}
