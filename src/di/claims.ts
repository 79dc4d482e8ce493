import { type Claim, isObject } from './records.js';

/** A constructor that returns another object makes a subclass put its fields on that object. */
class Foreign {
  constructor(instance: object) {
    return instance;
  }
}

/**
 * Keeps a claim in a private field of the instance itself, where no other code can see it. A `WeakMap` would do
 * the same, but its writes and its cost to the garbage collector took half of a scope's life.
 */
class Claimed extends Foreign {
  #claim: Claim;

  constructor(instance: object, claim: Claim) {
    super(instance);
    this.#claim = claim;
  }

  static read(instance: object): Claim | undefined {
    try {
      return #claim in instance ? instance.#claim : undefined;
    } catch {
      // Chromium refuses even this of another origin's window.
      return undefined;
    }
  }
}

/** For objects that refuse a private field: `window`, `location` and, in newer engines, frozen ones. */
let refusers: WeakMap<object, Claim> | undefined;

/** What is known of an object that a scope has met. */
export function claimOn(instance: unknown): Claim | undefined {
  return isObject(instance) ? (refusers?.get(instance) ?? Claimed.read(instance)) : undefined;
}

export const isClaimed = (instance: unknown): boolean => !!claimOn(instance);

export function addClaim(instance: object, claim: Claim): void {
  try {
    new Claimed(instance, claim);
  } catch {
    (refusers ??= new WeakMap()).set(instance, claim);
  }
}
