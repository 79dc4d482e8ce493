import { advice } from '../di/development.js';
import { attempt, fail } from '../di/errors.js';
import { isInstance } from '../di/probe.js';
import type { Scope } from '../di/scope.js';
import type { ErrorContext } from './error-middleware.js';
import { type RegistrationOptions, ScopedList, checkFunction, runIn } from './scoped-list.js';

const PRIORITIES = { critical: 1000, high: 100, normal: 50, low: 10 };

/** Higher runs first. The names stand for 1000, 100, 50 and 10. */
export type HandlerPriority = keyof typeof PRIORITIES | number;

/** Options of `Command.errorRegistry.on`. */
export interface ErrorHandlerOptions<E> extends RegistrationOptions {
  /** Narrows the errors of the class that the handler gets. */
  when?: (error: E, context: ErrorContext) => boolean;
  /** Defaults to `'normal'`. */
  priority?: HandlerPriority;
}

/** A class of errors. */
export type ErrorClass<E = unknown> = abstract new (...args: never) => E;

interface Handler {
  readonly type: ErrorClass;
  readonly priority: number;
  readonly when: (error: never, context: ErrorContext) => boolean;
  readonly handle: (error: never, context: ErrorContext) => unknown;
}

/** The type of `Command.errorRegistry`: handlers of globally routed errors, by class. */
export class ErrorRegistry {
  #list = new ScopedList<Handler>('error handler');

  /** Adds a handler of a class and its subclasses; `Object` takes all. Returns the function that removes it. */
  on<E>(
    type: ErrorClass<E>,
    handle: (error: E, context: ErrorContext) => unknown,
    { when = () => true, priority = 'normal', ...options }: ErrorHandlerOptions<E> = {},
  ): () => void {
    checkFunction(type, 'The error class');
    checkFunction(handle, 'The error handler');
    const rank = typeof priority === 'number' ? priority : PRIORITIES[priority];
    if (typeof rank !== 'number' || Number.isNaN(rank)) {
      fail(
        'invalid-argument',
        `${priority} is no priority.` + advice(' Use a number, critical, high, normal or low.'),
      );
    }
    return this.#list.add({ type, handle, when, priority: rank }, options);
  }

  /** Removes all handlers of this name. Returns whether there was any. */
  remove(name: string): boolean {
    return this.#list.remove((_, each) => each === name);
  }

  /** Removes all handlers that were added for exactly this class. Returns whether there was any. */
  removeType(type: ErrorClass): boolean {
    return this.#list.remove((handler) => handler.type === type);
  }

  clear(): void {
    this.#list.remove(() => true);
  }

  /** @internal Calls each matching handler. Returns whether one of them ran without throwing. */
  handle(context: ErrorContext, scope: Scope | undefined, isStopped: () => boolean): boolean {
    const error = context.error as never;
    const handlers = this.#list.levelsFor(scope).flat();
    let isHandled = false;
    for (const { type, when, handle } of handlers.sort((a, b) => b.priority - a.priority)) {
      if (isStopped() || !(type === Object || isInstance(context.error, type))) continue;
      const call = () => {
        if (!when(error, context)) return undefined;
        const result = handle(error, context);
        isHandled = true;
        return result;
      };
      attempt(() => runIn(scope, call), scope?.report);
    }
    return isHandled;
  }
}
