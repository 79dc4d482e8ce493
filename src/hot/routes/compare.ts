import { Bind, declaredBindings } from '../../di/bind.js';
import type { Binding, Bindings } from '../../di/binding.js';
import type { Description } from '../../router/table/route-node.js';
import { isPlain } from './instances.js';

/** A literal is made anew each time that its cell is evaluated, so those are compared by what they hold. */
export function isSame(a: unknown, b: unknown, seen = new Map<unknown, unknown>()): boolean {
  if (Object.is(a, b) || (seen.has(a) && seen.get(a) === b)) return true;
  if (a instanceof RegExp && b instanceof RegExp) return String(a) === String(b);
  if (!(Array.isArray(a) ? Array.isArray(b) : isPlain(a) && isPlain(b))) return false;
  const [first, second] = [a, b] as [Record<string, unknown>, Record<string, unknown>];
  seen.set(a, b);
  // Two tokens look alike, and are still two.
  return Object.keys({ ...first, ...second }).every((key) =>
    key === 'token' ? first[key] === second[key] : isSame(first[key], second[key], seen),
  );
}

const CONSTRUCTS = String(Bind.factory(Object).make);

/** Bindings in a form that {@link isSame} can compare: without the function that `Bind` makes for each class. */
export function flatten(item: Bindings[number]): Partial<Binding>[] {
  if (typeof item === 'function')
    return flatten(declaredBindings.get(item) ?? Bind.lazySingleton(item as typeof Object));
  if (Array.isArray(item)) return (item as Bindings).flatMap(flatten);
  const binding = item as Binding;
  return [String(binding?.make) === CONSTRUCTS ? { ...binding, make: undefined } : binding];
}

/** Route fields that only a later navigation reads, or that are compared in another form. */
const NOT_OF_SCOPE = new Set(
  `path pattern component render outlets children load preload prefetch bindings canMatch canActivate canDeactivate
  redirectTo title head pending error notFound transition scroll focus reuse keepAlive reloadOn hasUnsavedWork`.split(
    /\s+/,
  ),
);

const ownFields = ({ route }: Description) =>
  Object.fromEntries(Object.entries(route).filter(([field]) => !NOT_OF_SCOPE.has(field)));

/** Whether a route that was entered as `before` has the scope, data and outlets that it would have as `after`. */
export const hasSameScope = (before: Description, after: Description): boolean =>
  isSame(flatten(before.bindings), flatten(after.bindings)) &&
  isSame(ownFields(before), ownFields(after)) &&
  isSame(...([before, after].map(({ views }) => views.map(([outlet]) => outlet)) as [unknown, unknown]));

/** A `render` is bound to its route anew with each table, and a tag name may stand for another class by now. */
export const viewsOf = ({ route, views }: Description): unknown[] =>
  views.map(([outlet, view]) =>
    !outlet && route.render
      ? Reflect.get(route, 'render')
      : typeof view === 'string'
        ? customElements.get(view)
        : view,
  );

const OF_MATCHING = ['redirectTo', 'title', 'head', 'canMatch', 'canActivate', 'notFound', 'keepAlive'];

/** Whether a URL leads to the same page through both, with the same title. */
export const matchesAlike = (before: Description, after: Description): boolean =>
  OF_MATCHING.every((field) => isSame(Reflect.get(before.route, field), Reflect.get(after.route, field))) &&
  isSame(before.route.parseParams, after.route.parseParams);
