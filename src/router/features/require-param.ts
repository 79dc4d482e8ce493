import { advice } from '../../di/development.js';
import { fail } from '../../di/errors.js';
import type { RouteLocation } from '../table/route.js';

/**
 * A path parameter as a `string`, from a guard's or resolver's context or from `ActivatedRoute`. It throws
 * `invalid-argument` if the URL has none of that name, where `params.id!` would let `undefined` through.
 */
export function requireParam({ params, path }: Pick<RouteLocation, 'params' | 'path'>, name: string): string {
  return (
    (Object.hasOwn(params, name) ? params[name] : undefined) ??
    fail(
      'invalid-argument',
      `${path} has no parameter "${name}".`,
      advice("Spell it as the route's path does, or read an optional one from params."),
    )
  );
}
