import { type CallExpr, type ClassExpr, type Expr, type SourceFile, methodName } from '../reading/summary.js';
import type { Evaluator } from './evaluator.js';
import { type Value, UNDEFINED, isUndefined } from './values.js';

/** The arguments of a call that may be a scope's `register`. */
export function registeredBy(evaluator: Evaluator, call: CallExpr): readonly Expr[] {
  if (methodName(call) !== 'register') return [];
  const callee = evaluator.evaluate(call.callee);
  const isAnother =
    callee.kind === 'global'
      ? /serviceWorker|CSS/.test(callee.name)
      : ['foreign', 'function'].includes(callee.kind);
  const args = isAnother ? [] : call.args.map((each) => (each.type === 'spread' ? each.of : each));
  return args.filter(({ type }) => type !== 'function');
}

/** The classes that a file's `bindings` lists and `register` calls construct. */
export function listedIn(evaluator: Evaluator, { bindingLists, shells, calls }: SourceFile): ClassExpr[] {
  const listed: ClassExpr[] = [];
  function note(list: Value): void {
    for (const { value } of evaluator.items(list)) {
      if (value.kind === 'class') listed.push(value.node);
      if (value.kind !== 'made') continue;
      const [first = UNDEFINED, make = UNDEFINED] = value.args;
      if (value.name === 'bindingsOf' || (value.name.startsWith('Bind.') && isUndefined(make))) note(first);
    }
  }
  for (const list of bindingLists) note(evaluator.evaluate(list));
  for (const { bindings } of shells) if (bindings) note(evaluator.evaluate(bindings));
  for (const call of calls) for (const list of registeredBy(evaluator, call)) note(evaluator.evaluate(list));
  return listed;
}
