import { declaredBindings } from '../di/bind.js';
import type { Binding, Bindings } from '../di/binding.js';
import { anyOf } from '../di/env.js';
import type { Token } from '../di/token.js';
import { type AnyClass, checkClasses } from './decoration.js';
import { classRecipe } from './recipes.js';

/** What one annotation says. */
export interface Declaration {
  readonly binding: Binding;
  readonly scope?: string | undefined;
  readonly order: number;
}

/** Options of {@link bindingsOf}. */
export interface BindingsOfOptions {
  /** Takes the group of this name. By default it takes the bindings that name no `scope`. */
  scope?: string;
  /** Decides here, in place of the scope's `env`, which of the bindings that have an `env` are kept. */
  env?: string | readonly string[];
}

const declarations = /* @__PURE__ */ new WeakMap<AnyClass, Declaration[]>();

const inOrder = (list: Declaration[]) =>
  list.toSorted((a, b) => a.order - b.order).map(({ binding }) => binding);

export function declare(owner: AnyClass, declaration: Declaration): void {
  const list = [...(declarations.get(owner) ?? []), declaration];
  declarations.set(owner, list);
  declaredBindings.set(owner, inOrder(list));
}

function byDefault(owner: AnyClass): Declaration {
  const { preResolve, async = false, ...recipe } = classRecipe(owner, {});
  const kind = preResolve ? 'singleton' : 'lazySingleton';
  return { binding: { ...recipe, token: owner as Token, kind, async }, order: 0 };
}

/** The bindings that classes declare, sorted by `order`. A class without an annotation is a lazy singleton. */
export function bindingsOf(classes: readonly AnyClass[], { scope, env }: BindingsOfOptions = {}): Bindings {
  checkClasses('bindingsOf', classes);
  const declared = [...new Set(classes)].flatMap((owner) => declarations.get(owner) ?? byDefault(owner));
  const bindings = inOrder(declared.filter((each) => each.scope === scope));
  if (env === undefined) return bindings;
  const accepts = anyOf(...[env].flat());
  return bindings.flatMap(({ env: own, ...binding }) => (!own || accepts([own].flat()) ? binding : []));
}
