import type { Evaluator } from './evaluator.js';
import type { Project } from '../reading/project.js';
import {
  type CallExpr,
  type ClassExpr,
  type Expr,
  type SourceFile,
  importsVirtual,
  methodName,
} from '../reading/summary.js';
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

/** The classes that some `bindings` list or `register` call constructs. They are bound there and not in the root. */
export function listedByHand(project: Project, evaluator: Evaluator): Set<ClassExpr> {
  const listed = new Set<ClassExpr>();
  function note(list: Value): void {
    for (const { value } of evaluator.items(list)) {
      if (value.kind === 'class') listed.add(value.node);
      if (value.kind !== 'made') continue;
      const [first = UNDEFINED, make = UNDEFINED] = value.args;
      if (value.name === 'bindingsOf' || (value.name.startsWith('Bind.') && isUndefined(make))) note(first);
    }
  }
  // A file that the app never loads, such as a helper of its tests, must not take a class out of the root.
  const isLoaded = (file: SourceFile) =>
    importsVirtual(file) || file.classes.some(({ decorators }) => decorators.length);
  for (const { bindingLists, shells, calls } of project.usedWith(
    [...project.files.values()].filter(isLoaded),
  )) {
    const lists = [
      ...bindingLists,
      ...shells.flatMap(({ bindings }) => bindings ?? []),
      ...calls.flatMap((call) => registeredBy(evaluator, call)),
    ];
    for (const list of lists) note(evaluator.evaluate(list));
  }
  return listed;
}
