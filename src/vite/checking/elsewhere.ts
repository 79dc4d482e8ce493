import type { App } from '../model/app.js';
import { provisionsOf } from '../model/catalogue.js';
import { registeredBy } from '../model/listed.js';
import { type Expr, methodName } from '../reading/summary.js';
import type { BindingList, BindingReader } from './bindings.js';

const COLLECTORS = new Set<unknown>(['push', 'unshift', 'add', 'register']);

/** Adds to `list` what is bound in ways that no route table shows. `inTables` are the lists that the tables have. */
export function addBoundElsewhere(
  { evaluator, files, calls }: App,
  reader: BindingReader,
  inTables: ReadonlySet<Expr>,
  list: BindingList,
): void {
  const add = (expr: Expr) => reader.read(evaluator.evaluate(expr), expr, list);
  for (const { bindingLists, classes } of files) {
    for (const expr of bindingLists) if (!inTables.has(expr)) add(expr);
    for (const node of classes) {
      const provisions = provisionsOf(evaluator, { kind: 'class', node, frame: evaluator.top });
      if (
        provisions.some(({ options }) => options.kind === 'object' && evaluator.entry(options, 'keepAlive'))
      )
        add(node);
    }
  }
  for (const { call } of calls) {
    if (!COLLECTORS.has(methodName(call))) continue;
    registeredBy(evaluator, call).forEach(add);
    // A class that is put in a collection may be on its way to a scope.
    const items = evaluator.argsOf(call).flatMap((each) => evaluator.items(each));
    for (const { value } of items) if (value.kind === 'class') add(value.node);
  }
  for (const { call, callee } of calls) {
    if (callee.kind === 'api' && /^(Bind\.|bindQueryClient$)/.test(callee.name) && !reader.listed.has(call))
      add(call);
  }
}
