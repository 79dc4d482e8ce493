import { advice } from '../../di/development.js';
import { ScopewayError } from '../../di/errors.js';
import type { UrlOptions } from '../history/url.js';
import type { Link, LinkOptions, RegisteredPaths } from '../table/paths.js';
import type { RouteNode } from '../table/route-node.js';
import type { NavigateOptions } from './options.js';
import type { Transaction } from './transaction.js';

declare module '../../di/errors.js' {
  interface ErrorCodes {
    'navigation-detour': true;
  }
}

/** Thrown through the stages to start them again another way. It is an error only where no navigation catches it. */
export class Detour extends ScopewayError {
  /** The route whose step threw it. */
  thrownAt: RouteNode | undefined;

  constructor(
    readonly kind: 'redirect' | 'notFound',
    readonly follow: (navigation: Transaction, thrownAt: RouteNode | undefined) => void,
    /** Where a redirect leads, for those who watch. */
    readonly target?: unknown,
  ) {
    const hint = advice(
      'Call it in a guard, resolver or onInit that the navigation waits for, and let it pass.',
    );
    super('navigation-detour', `${kind}() did not reach a navigation. ${hint}`);
  }
}

export const redirection = (target: unknown, from?: string, options?: UrlOptions): Detour =>
  new Detour('redirect', (navigation) => navigation.redirect(target, from, options), target);

/**
 * In a guard, resolver or `onInit`: sends the navigation to another URL, by throwing. It takes `params` and `query`
 * as `navigate` does.
 */
export function redirect<const Url extends string>(
  url: Link<RegisteredPaths, Url> | URL,
  ...[options]: LinkOptions<Url, Pick<NavigateOptions, 'params' | 'query'>>
): never {
  throw redirection(url, undefined, options);
}
