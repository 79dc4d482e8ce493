import { attempt } from '../../di/errors.js';
import type { Feature } from '../navigation/feature.js';
import { isFunction } from '../table/validation.js';
import type { ActivatedRoute } from '../tree/activated-route.js';
import type { Entry } from '../tree/entry.js';

type Values = Record<string, unknown>;

/** What a Lit element's class, or any custom element's, says of its properties. */
interface Declaring {
  readonly elementProperties?: ReadonlyMap<PropertyKey, { state?: boolean; type?: unknown }>;
  readonly observedAttributes?: readonly string[];
}

/** The route field `props`, which sets a component's properties and keeps them current. */
export const withProps = (): Feature => ({
  name: 'withProps',
  fields: { props: ['true or a function', (value) => typeof value === 'boolean' || isFunction(value)] },
  setUp: () => ({ created: (entry, element) => void (entry.route.props && keepProps(entry, element)) }),
});

function keepProps({ route: { props }, activatedRoute, scope }: Entry, element: object): void {
  const target = element as Values;
  /** What each property was before it was first set, for when its value goes. */
  const defaults: Values = {};
  let last: Values = {};
  const assign = () => {
    const given = typeof props === 'function' ? props(activatedRoute) : declaredIn(element, activatedRoute);
    const values: Values = { ...defaults, ...given };
    for (const [name, value] of Object.entries(values)) {
      if (!Object.hasOwn(defaults, name)) defaults[name] = target[name];
      // Only what is new, so that a change of the query undoes none of the page's own edits.
      else if (Object.is(last[name], value)) continue;
      target[name] = value;
    }
    last = values;
  };
  assign();
  scope.own(
    activatedRoute.subscribe(() =>
      attempt(
        () => scope.run(assign),
        (error) => scope.report(error),
      ),
    ),
  );
}

/** The params and data for which the element has a public property. A `Number` property gets a param as a number. */
function declaredIn(element: object, { params, data }: ActivatedRoute): object {
  const { elementProperties, observedAttributes } = element.constructor as Declaring;
  const values = Object.entries({ ...params, ...data }).flatMap(([name, value]) => {
    const declared = elementProperties
      ? elementProperties.get(name)
      : observedAttributes?.includes(name) && {};
    if (!declared || declared.state) return [];
    return [[name, declared.type === Number && !(name in data) ? Number(value) : value]];
  });
  return Object.fromEntries(values) as object;
}
