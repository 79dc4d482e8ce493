import { createContext } from '@lit/context';
import { Bind, Locator, Scope, inject, token } from 'scopeway/di';

type Equal<A, B> = (<T>() => T extends A ? 1 : 2) extends <T>() => T extends B ? 1 : 2 ? true : false;
/** Compiles only if the value has exactly this type. */
declare function exactly<Expected>(): <Actual>(
  value: Actual,
  ...mismatch: Equal<Actual, Expected> extends true ? [] : [never]
) => void;

abstract class Store {
  abstract read(): string;
}
class MemoryStore extends Store {
  size = 0;
  read = () => '';
}
class Row {
  constructor(readonly id: number) {}
}
const Url = token<string>('Url');
const Label = token<string, [id: number, bold?: boolean]>('Label');
const Theme = createContext<'dark' | 'light'>('theme');
const scope = new Scope({ bindings: [MemoryStore, [Bind.value(Url, '/')]] });

exactly<string>()(scope.get(Url));
exactly<Store>()(scope.get(Store));
exactly<'dark' | 'light'>()(scope.get(Theme));
exactly<Row>()(scope.get(Row, { args: [1] }));
exactly<string | undefined>()(scope.maybeGet(Url));
exactly<Promise<Store>>()(scope.getAsync(Store));
exactly<string[]>()(scope.getAll(Url));
exactly<Promise<string[]>>()(scope.getAllAsync(Url));
exactly<string>()(new Locator().get(Url));
exactly<string>()(inject(Url));
exactly<string | undefined>()(inject(Url, { optional: true }));
exactly<Scope>()(inject(Scope));
// @ts-expect-error the check itself can fail
exactly<number>()(scope.get(Url));

Bind.singleton(Store, () => new MemoryStore(), { dispose: (store) => exactly<Store>()(store) });
Bind.singletonAsync(Store, () => Promise.resolve(new MemoryStore()));
Bind.factory(Row);
Bind.factory(Label, (_, id, bold) => `${id.toFixed()} ${String(bold)}`);
Bind.alias(Store, MemoryStore);
void scope.reset(Row, { dispose: (row) => exactly<Row>()(row) });

// @ts-expect-error a value of the wrong type
Bind.value(Url, 1);
// @ts-expect-error a factory of the wrong type
Bind.lazySingleton(Store, () => new Row(1));
// @ts-expect-error an async factory of the wrong type
Bind.singletonAsync(Url, () => Promise.resolve(1));
// @ts-expect-error a promise from a synchronous binding
Bind.singleton(Url, () => Promise.resolve('/'));
// @ts-expect-error a factory with the wrong arguments
Bind.factory(Label, (_, id: string) => id);
// @ts-expect-error a token has no constructor
Bind.singleton(Url);
// @ts-expect-error nor has an abstract class
Bind.singleton(Store);
// @ts-expect-error a singleton's constructor is given no arguments
Bind.singleton(Row);
// @ts-expect-error an alias of something narrower
Bind.alias(MemoryStore, Store);
// @ts-expect-error only lazy singletons can be weak
Bind.singleton(MemoryStore, undefined, { weak: true });
// @ts-expect-error arguments of the wrong type
scope.get(Row, { args: ['1'] });
// @ts-expect-error too few arguments
scope.get(Label, { args: [] });
// @ts-expect-error a string is no token
scope.get('Url');
// @ts-expect-error a token is no binding
scope.register(Url);

export async function usesScope(): Promise<string> {
  await using page = scope.child();
  return page.get(Url);
}
