import { type Cell, type Module, cellsBehind, modules } from './modules.js';

export const liveCells = (): Cell[] =>
  [...modules.values()].flatMap(({ isPruned, cells }) => (isPruned ? [] : [...cells.values()]));

/** The cells that have changed and all that use them at any remove, each with the changed cell that it goes back to. */
export function spread(changed: readonly Cell[]): Map<Cell, Cell> {
  const dirty = new Map(changed.map((cell) => [cell, cell]));
  if (!dirty.size) return dirty;
  const users = new Map<Cell, Cell[]>();
  for (const cell of liveCells()) {
    for (const used of cell.info.uses.flatMap((use) => cellsBehind(use, cell.module)))
      if (!users.get(used)?.push(cell)) users.set(used, [cell]);
  }
  for (const [cell, cause] of dirty)
    for (const user of users.get(cell) ?? []) if (!dirty.has(user)) dirty.set(user, cause);
  return dirty;
}

/** As a fresh load would evaluate them: a module after those that it imports, and in a circle as it first was. */
export function inOrder(cells: readonly Cell[]): Cell[] {
  const needs = new Map<Module, Set<Module>>();
  for (const { module, info } of cells.toSorted((a, b) => (a.module.rank ?? 0) - (b.module.rank ?? 0))) {
    const imports = info.uses.filter((use) => typeof use !== 'string' && !use[2]);
    const used = imports.flatMap((use) => cellsBehind(use, module)).map((cell) => cell.module);
    needs.set(module, new Set([...(needs.get(module) ?? []), ...used.filter((each) => each !== module)]));
  }
  const places = new Map<Module, number>();
  while (needs.size) {
    const waiting = [...needs.keys()];
    const isFree = (module: Module) => ![...(needs.get(module) ?? [])].some((each) => needs.has(each));
    const free = waiting.filter(isFree);
    for (const module of free.length ? free : waiting.slice(0, 1)) {
      places.set(module, places.size);
      needs.delete(module);
    }
  }
  const placeOf = ({ module }: Cell) => places.get(module) as number;
  const positionOf = ({ info, index }: Cell) => (info.kind === 'function' ? -1 : index);
  return cells.toSorted((a, b) => placeOf(a) - placeOf(b) || positionOf(a) - positionOf(b));
}
