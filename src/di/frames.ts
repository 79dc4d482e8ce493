import { type Reporter, report } from './errors.js';
import { type Cell, type Frame, chain, nameOf } from './records.js';
import type { Scope } from './scope.js';

/** The injection context. */
export let currentFrame: Frame | undefined;

/** Sets the injection context, and returns the one to restore. */
export function switchTo(frame: Frame | undefined): Frame | undefined {
  const previous = currentFrame;
  currentFrame = frame;
  return previous;
}

export function within<T>(frame: Frame | undefined, action: () => T): T {
  const previous = switchTo(frame);
  try {
    return action();
  } finally {
    currentFrame = previous;
  }
}

/** The scope that is now constructing something or running a hook, if any. */
export const injectionScope = (): Scope | undefined => currentFrame?.scope;

/** Where errors go that belong to `scope`, which may be none. */
export const reporterOf = (scope: Scope | undefined): Reporter => scope?.report ?? report;

/** The frames that led to the current one, outermost first. */
export const askers = (): Frame[] => chain(currentFrame, (frame) => frame.asker).reverse();

/** The line of an error that says who wanted `label`. */
export const neededBy = (label: string): string =>
  currentFrame ? `needed by: ${[...askers().map(nameOf), label].join(' -> ')}` : '';

/**
 * The scope as an async factory or `onInit` is given it. The injection context does not survive an `await`, so each
 * call through this view restores it; that is how factories that await each other are seen to be a cycle.
 */
export function viewFor(cell: Cell): Scope {
  return (cell.view ??= new Proxy(cell.scope, {
    get(scope, key) {
      const member: unknown = Reflect.get(scope, key);
      if (typeof member !== 'function') return member;
      return (...args: unknown[]) =>
        within(cell.state === 'pending' ? cell : currentFrame, () => member.apply(scope, args) as unknown);
    },
  }));
}
