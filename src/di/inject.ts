import { advice } from './development.js';
import { fail } from './errors.js';
import { currentFrame } from './frames.js';
import type { GetOptions } from './options.js';
import { Scope } from './scope.js';
import { type Token, type ValueOf, labelOf } from './token.js';

/** Options of {@link inject}. */
export interface InjectOptions<
  K extends Token = Token,
  Optional extends boolean = boolean,
> extends GetOptions<K> {
  /** Gives `undefined`, not an error, when nothing binds the token. */
  optional?: Optional;
}

/**
 * Gets a dependency from the scope that is now constructing something or running a guard, resolver or hook.
 * It works only synchronously: before the first `await`. `inject(Scope)` gives that scope.
 */
export function inject<K extends Token, Optional extends boolean = false>(
  token: K,
  options?: InjectOptions<K, Optional>,
): ValueOf<K> | (Optional extends true ? undefined : never) {
  if (!currentFrame) failNoContext(labelOf(token));
  const { scope } = currentFrame;
  if ((token as unknown) === Scope) return (currentFrame.view ?? scope) as ValueOf<K>;
  return (options?.optional ? scope.maybeGet(token, options) : scope.get(token, options)) as ValueOf<K>;
}

function failNoContext(label: string): never {
  fail(
    'no-injection-context',
    `inject(${label}) works only while a scope is running a constructor, factory, guard or hook.`,
    advice(`Call it before the first await, or write scope.get(${label}) with the scope you were given.`),
    advice('In an element that no route made, or in render, use this.get of WatchingElement.'),
  );
}
