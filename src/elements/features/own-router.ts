import { advice } from '../../di/development.js';
import { chain } from '../../di/records.js';
import { memoryHistory } from '../../router/history/history.js';
import type { RouterOptions } from '../../router/navigation/options.js';
import { Router } from '../../router/router.js';
import { UNMADE, failRoute } from '../../router/table/component.js';
import type { RouteTable } from '../../router/table/route-table.js';
import { extensions } from '../extensions.js';
import type { Place } from '../place.js';

const MAX_NESTING = 10;

/**
 * Makes the router that an element owns. Inside another router it runs on memory history; either way it
 * closes with the surrounding scope. If it cannot be made, its first navigation fails with the reason, so
 * that the outlet says why it is empty.
 */
export function ownRouter(
  around: Place | undefined,
  options: RouterOptions,
  initialRoute: string | null,
  table?: RouteTable,
) {
  const outer = around?.router?.core;
  const all: RouterOptions = {
    parent: around?.scope,
    onError: outer?.options.onError,
    strictGuards: outer?.options.strictGuards,
    base: outer?.addresses.mode === 'hash' ? undefined : outer?.addresses.toHref('/'),
    ...options,
    // A navigator can do whatever the app around it can.
    features: [extensions.features, outer?.options.features, options.features].flatMap((list) => list ?? []),
    history:
      options.history ?? (outer || initialRoute !== null ? memoryHistory(initialRoute ?? '/') : 'browser'),
  };
  try {
    if (chain(outer, (each) => each.outer).length === MAX_NESTING)
      failRoute(initialRoute ?? '/', `shows the navigator that shows it. ${advice('Start elsewhere.')}`);
    return new Router<string>(all, outer, table);
  } catch (error) {
    const canMatch = () => Promise.reject(error);
    return new Router<string>({
      routes: [{ path: '*', name: UNMADE, canMatch }],
      history: memoryHistory(),
      features: extensions.features,
      onError: all.onError,
    });
  }
}
