// Which scope each of a route's functions and views runs in.
import type { App } from '../model/app.js';
import { type Value, CONTEXT, SCOPE, UNKNOWN, isUndefined, labelOf } from '../model/values.js';
import { type Need, NeedFinder } from './needs.js';
import { type KnownScope, rootOf } from './route-tree.js';

/** Code that a router runs, and the scope that it runs in. */
export interface Asker {
  readonly label: string;
  readonly scope: KnownScope;
  readonly needs: readonly Need[];
}

/** `open` is the nearest open scope, the parent at best. A `view` is shown in whichever scope a navigation keeps. */
type Runs = 'own' | 'parent' | 'open' | 'view';

const FIELDS: [field: string, runs: Runs, argument: Value][] = [
  ['canMatch', 'open', CONTEXT],
  ['prefetch', 'open', CONTEXT],
  ['canActivate', 'parent', CONTEXT],
  ['enter', 'parent', UNKNOWN],
  ['canDeactivate', 'own', CONTEXT],
  ['hasUnsavedWork', 'own', SCOPE],
  ['onInit', 'own', SCOPE],
  ['onDispose', 'own', SCOPE],
  ['title', 'own', UNKNOWN],
  ['head', 'own', UNKNOWN],
  ['render', 'own', UNKNOWN],
  ['props', 'own', UNKNOWN],
  ['reloadOn', 'own', UNKNOWN],
  ['resolve', 'own', CONTEXT],
  ['pending', 'view', UNKNOWN],
  ['error', 'view', UNKNOWN],
  ['notFound', 'view', UNKNOWN],
];

const ROUTER_FIELDS = FIELDS.filter(([field, runs]) => field === 'canActivate' || runs === 'view');

export const routerAskers = (app: App, options: Value, root: KnownScope): Asker[] =>
  fieldAskers(app, ROUTER_FIELDS, [options], 'the router', root);

/** `parts` are the objects that hold the route's fields. */
export function routeAskers(app: App, parts: readonly Value[], component: Value, scope: KnownScope): Asker[] {
  const askers = fieldAskers(app, FIELDS, parts, scope.name, scope);
  const outlets = parts.flatMap((part) => valuesOf(app, app.evaluator.property(part, 'outlets')));
  for (const view of [component, ...outlets]) {
    if (view.kind === 'class')
      askers.push({ label: labelOf(view), scope, needs: new NeedFinder(app).component(view).needs });
  }
  return askers;
}

function fieldAskers(
  app: App,
  fields: typeof FIELDS,
  parts: readonly Value[],
  owner: string,
  own: KnownScope,
): Asker[] {
  const askers: Asker[] = [];
  for (const [field, runs, argument] of fields) {
    for (const part of parts) {
      const written = app.evaluator.property(part, field);
      if (isUndefined(written)) continue;
      for (const code of field === 'resolve' ? valuesOf(app, written) : [written]) {
        const [label, needs] = [`${field} of ${owner}`, needsOf(app, code, runs, argument)];
        const scope = runs === 'own' ? own : (own.parent ?? own);
        if (runs !== 'view') askers.push({ label, scope, needs });
        // Only what the root binds is sure to be there.
        if (runs === 'view' || (runs === 'open' && scope.parent))
          askers.push({
            label,
            scope: rootOf(own),
            needs: needs.map((need) => ({ ...need, isConditional: true })),
          });
      }
    }
  }
  return askers;
}

function needsOf(app: App, code: Value, runs: Runs, argument: Value): Need[] {
  const finder = new NeedFinder(app);
  for (const { value, isCertain } of app.evaluator.items(code)) {
    if (runs === 'view' && value.kind === 'class') finder.view(value);
    else finder.call(value, [argument], { isConditional: !isCertain });
  }
  return finder.needs;
}

const valuesOf = ({ evaluator }: App, record: Value): Value[] =>
  record.kind === 'object'
    ? record.node.entries.map(({ value }) => evaluator.evaluate(value, record.frame))
    : [];
