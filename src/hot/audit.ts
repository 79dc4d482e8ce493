import type { Binding, Bindings } from '../di/binding.js';
import { instanceOf } from '../di/records.js';
import { allSlots } from '../di/registry.js';
import type { RouteNode } from '../router/table/route-node.js';
import { isOrphaned, isOutdated, untaken } from './code/settings.js';
import { labelOfDeclared, retiredIn } from './code/succession.js';
import { outdatedElements } from './elements/definitions.js';
import { viewsOf } from './routes/compare.js';
import { openScopes } from './routes/instances.js';
import { routers } from './routes/routers.js';
import { Unsound } from './unsound.js';

const firstRetired = (values: unknown[]) => values.map(retiredIn).find(Boolean);

const tokensIn = (item: Bindings[number]): unknown[] =>
  Array.isArray(item) ? (item as Bindings).flatMap(tokensIn) : [(item as Binding | undefined)?.token ?? item];

/** After an update, throws if anything that can be listed still holds code that was replaced. */
export function audit(): void {
  const [element] = outdatedElements();
  if (element) throw new Unsound(`a <${element.localName}> from before the edit could not be replaced.`);

  for (const scope of openScopes.keys()) {
    const slots = scope.disposed ? [] : allSlots(scope);
    const old = firstRetired(
      slots.flatMap(({ binding, home, cell }) => [binding.token, instanceOf(home?.cell ?? cell)]),
    );
    if (old)
      throw new Unsound(
        `the scope ${scope.name} holds ${labelOfDeclared(old)}, and no route can make it afresh.`,
      );
  }

  for (const { core, settings } of routers) {
    if (settings.options && isOrphaned(settings.options))
      throw new Unsound(
        `the code that made the router, in ${settings.options.module.manifest.file}, has changed.`,
      );
    checkNode(core.table.app);
  }
  for (const setting of untaken) {
    if (isOutdated(setting))
      throw new Unsound(`what ${setting.module.manifest.file} has given to a router has changed.`);
  }
}

function checkNode(node: RouteNode): void {
  const guards = [...node.canMatch, ...node.canActivate, ...node.canDeactivate];
  const old = firstRetired([...viewsOf(node), ...guards, ...tokensIn(node.bindings)]);
  if (old)
    throw new Unsound(
      `the route ${node.pattern} has ${labelOfDeclared(old)}, and is in no table that can be read again.`,
    );
  node.children.forEach(checkNode);
}
