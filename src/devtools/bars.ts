import { NOT_FOUND } from '../router/features/not-found.js';
import { Detour } from '../router/navigation/detour.js';
import type { StepOutcome } from '../router/navigation/navigation.js';
import type { RouteNode } from '../router/table/route-node.js';
import { clip, preview } from './preview.js';
import type { TimelineBar } from './snapshot.js';

export const MAX_URL = 300;
export const ERROR_TEXT = { depth: 2, items: 8, length: 800, width: Infinity };
const GUARDS: readonly TimelineBar['name'][] = ['canMatch', 'canActivate', 'canDeactivate'];

/** The fields of a bar that say which route it belongs to. */
export function placeOf({ pattern, chain, children, route }: RouteNode): Pick<TimelineBar, 'route' | 'kind'> {
  if (route.name === NOT_FOUND) return { route: pattern, kind: 'not found' };
  if (chain.at(-2)?.pattern !== pattern) return { route: pattern };
  return { route: pattern, kind: children.length ? 'pathless' : 'index' };
}

export const routeOf = ({ route, kind }: TimelineBar): string => (kind ? `${route} (${kind})` : route);

const isUrl = (value: unknown) => typeof value === 'string' || value instanceof URL;

const redirected = (target: unknown): Partial<TimelineBar> => ({
  outcome: 'redirected',
  detail: isUrl(target) ? clip(String(target), MAX_URL) : preview(target),
});

/** What a step's outcome meant for its navigation. `isStrict` is the router's `strictGuards`. */
export function verdictOf(
  name: TimelineBar['name'],
  outcome: StepOutcome,
  isStrict: boolean | undefined,
): Partial<TimelineBar> {
  if ('error' in outcome) {
    const { error } = outcome;
    if (!(error instanceof Detour)) return { outcome: 'threw', detail: preview(error, ERROR_TEXT) };
    return error.kind === 'notFound' ? { outcome: 'not found' } : redirected(error.target);
  }
  const { value } = outcome;
  const isGuard = GUARDS.includes(name);
  if (isUrl(value) && (isGuard || name === 'redirectTo')) return redirected(value);
  if (isGuard && value === false) return { outcome: 'refused' };
  return isGuard && isStrict && value !== true ? { outcome: 'refused', detail: preview(value) } : {};
}
