import type { Binding } from './binding.js';
import type { Deferred } from './deferred.js';
import type { Scope } from './scope.js';
import { labelOf } from './token.js';

/** A binding as registered in one scope. */
export interface Slot {
  readonly binding: Binding;
  readonly scope: Scope;
  name: string | undefined;
  /** The one instance, or the attempt at it. Factories have none. */
  cell: Cell | undefined;
  /** For `keepAlive` and `shared`: the slot elsewhere that holds the instance. */
  home?: Slot;
  /** For `shared`: gives up this scope's share. */
  cleanup?: Cleanup;
  /** For a scope's `onInit`: the slots it waits for. */
  after?: () => Slot[];
  /** For a pushed scope's `onInit`: it may have got past an `await`, after which its calls look like anyone's. */
  isAnonymous?: boolean;
}

/** Whoever is injecting: an instance being made, or a hook or guard. */
export interface Frame {
  readonly scope: Scope;
  readonly label?: string;
  readonly slot?: Slot;
  /** Who asked for it. Cleared once settled, so that a singleton does not keep its first asker alive. */
  asker?: Frame;

  /** The scope as an async factory sees it. */
  view?: Scope;
}

/** One instance, from the first attempt to make it until it is disposed. */
export interface Cell extends Frame {
  readonly slot: Slot;
  readonly args: readonly unknown[];
  state: 'pending' | 'ready' | 'failed';
  started: boolean;
  /** `get` may return `value`. A synchronous instance is usable before it is ready. */
  usable: boolean;
  value: unknown;
  weak?: boolean;
  /** Holds a weak instance, once it is ready, in place of `value`. */
  ref?: WeakRef<object>;
  error?: unknown;
  /** Someone has been given `error`, or will be. */
  observed?: boolean;
  /** How many of "made and initialised" and "signalled" are still to come. */
  steps: number;
  signalled?: boolean;
  waiters?: Deferred<void>;
  /** The edges along which cycles are found and a timeout is explained. */
  waitsFor?: Set<Cell>;
  /** Some such edge leads here. */
  awaited?: boolean;
  cleanup?: Cleanup;
}

/** Says that a scope has met an object. */
export interface Claim {
  /** The step that will dispose it, while it has an owner. */
  owner: Cleanup | undefined;
}

/** One step of closing a scope. */
export interface Cleanup {
  readonly run: () => unknown;
  readonly frame: Frame;
  /** If it disposes an object: the record of who owns that. */
  readonly claim?: Claim;
  /** For what `scope.own` was given: the instance that was being made in that scope at the time. */
  readonly maker?: Frame;
  /** It only waits for other steps, which have their own time limit, and gives their errors. */
  readonly isGroup?: boolean;
}

export const NO_ARGS: readonly unknown[] = [];

export const nameOf = ({ label, slot }: Frame): string => label ?? slotName(slot as Slot);

export const slotName = (slot: Slot): string => labelOf(slot.binding.token, slot.name);

export const instanceOf = (cell: Cell | undefined): unknown => (cell?.ref ? cell.ref.deref() : cell?.value);

/** `first`, then whatever `next` leads to. */
export function chain<T>(first: T | undefined, next: (item: T) => T | undefined): T[] {
  const items: T[] = [];
  for (let item = first; item; item = next(item)) items.push(item);
  return items;
}

/** A scope and its ancestors, nearest first. */
export const lineage = (scope: Scope): Scope[] => chain(scope, (each) => each.parent);

/** On a server, the root of the request that a scope belongs to. */
export const requestOf = (scope: Scope | undefined): Scope | undefined =>
  scope?.isRequest ? scope : scope && requestOf(scope.parent);

export const isObject = (value: unknown): value is object =>
  typeof value === 'object' ? value !== null : typeof value === 'function';

/** Takes an item out of a list, looking from the end, where it usually is. Returns whether it was there. */
export function remove<T>(list: T[], item: T): boolean {
  if (list.at(-1) === item) return !!list.pop();
  const index = list.lastIndexOf(item);
  return index >= 0 && !!list.splice(index, 1);
}

/** Takes a scope off its parent's list of children. */
export const unlink = (scope: Scope): boolean => remove(scope.parent?.childList ?? [], scope);
