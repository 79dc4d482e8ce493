import { attempt, fail } from '../di/errors.js';
import { isInstance } from '../di/probe.js';
import type { Scope } from '../di/scope.js';
import type { AnyCommand, CommandError } from './results.js';
import { type RegistrationOptions, ScopedList, checkFunction, runIn } from './scoped-list.js';

/** An error on its global route. */
export interface ErrorContext extends CommandError {
  /** Shared by the middleware and handlers of this one error. */
  readonly data: Record<string, unknown>;
  /** Keeps the error from all later middleware and handlers. It counts only when called synchronously. */
  stopPropagation(): void;
}

/** Sees each error that is routed globally, before the handlers do. */
export type ErrorMiddleware =
  ((context: ErrorContext) => unknown) | { process(context: ErrorContext): unknown };

/** The type of `Command.errorMiddleware`. */
export class ErrorMiddlewareChain {
  #list = new ScopedList<(context: ErrorContext) => unknown>('error middleware');

  /** Adds middleware after the rest of its scope's. Returns the function that removes it. */
  use(middleware: ErrorMiddleware, options?: RegistrationOptions): () => void {
    const process = typeof middleware === 'object' ? middleware?.process?.bind(middleware) : middleware;
    checkFunction(process, 'Middleware, or its process method,');
    return this.#list.add(process, options);
  }

  /** Removes all middleware of this name. Returns whether there was any. */
  remove(name: string): boolean {
    return this.#list.remove((_, each) => each === name);
  }

  clear(): void {
    this.#list.remove(() => true);
  }

  /** @internal Global middleware first, so that a scope cannot hide an error from the app's logging. */
  process(context: ErrorContext, scope: Scope | undefined, isStopped: () => boolean): void {
    for (const middleware of this.#list.levelsFor(scope).reverse().flat()) {
      if (!isStopped()) attempt(() => runIn(scope, () => middleware(context)), scope?.report);
    }
  }
}

/** Options of {@link logErrors}. */
export interface LogErrorsOptions {
  /** Also logs the parameter and the shared data, which may hold what users typed. */
  verbose?: boolean;
  /** Defaults to `console.error`. */
  log?: (...parts: unknown[]) => void;
}

/** Middleware that logs each error with its command's name. */
export function logErrors({ verbose, log }: LogErrorsOptions = {}): ErrorMiddleware {
  return ({ command, error, param, data }) => {
    // The name is not the first argument, where the console would take a `%` in it for a format.
    const parts = ['Command failed:', command.name ?? '(unnamed)', error];
    (log ?? console.error)(...parts, ...(verbose ? [{ param, data }] : []));
  };
}

/** Options of {@link dedupeErrors}. */
export interface DedupeErrorsOptions {
  /** Milliseconds for which an error that was let through stops its repeats. Defaults to 5000. */
  window?: number;
  /** What makes two errors of one command the same. By default, their class and message. */
  key?: (context: ErrorContext) => unknown;
}

function classAndMessage({ error }: ErrorContext): unknown {
  return isInstance(error, Error)
    ? JSON.stringify([error.constructor.name, error.name, error.message])
    : error;
}

/** Middleware that stops an error if the same command had the same one a moment ago. */
export function dedupeErrors({
  window = 5000,
  key = classAndMessage,
}: DedupeErrorsOptions = {}): ErrorMiddleware {
  if (!(window >= 0)) fail('invalid-argument', `The window is in milliseconds, 0 or more, but is ${window}.`);
  const passed = new WeakMap<AnyCommand, Map<unknown, number>>();
  return (context) => {
    const now = performance.now();
    const recent = new Map(
      [...(passed.get(context.command) ?? [])].filter(([, time]) => now - time < window),
    );
    const identity = key(context);
    if (recent.has(identity)) context.stopPropagation();
    else recent.set(identity, now);
    passed.set(context.command, recent);
  };
}
