import type { Manifest } from '../manifest.js';
import { type Cell, type Module, cellsBehind, modules } from './modules.js';

export const liveCells = (): Cell[] =>
  [...modules.values()].flatMap(({ isPruned, cells }) => (isPruned ? [] : [...cells.values()]));

/** For each module's id, the ids of those that use it, in any of their versions. One with a glob may use any. */
const users = new Map<string, Set<string>>();
const ANY = '**';

export function noteUses({ id, cells, exports, stars }: Manifest): void {
  const uses = [...cells.flatMap(({ uses }) => uses), ...Object.values(exports).map(({ use }) => use)];
  const ids = uses.flatMap((use) => (typeof use === 'string' ? [] : use[1] === ANY ? ANY : use[0]));
  for (const used of [...ids, ...stars]) users.set(used, (users.get(used) ?? new Set<string>()).add(id));
}

const passesOn = ({ exports, stars }: Manifest) =>
  stars.length > 0 || Object.values(exports).some(({ local }) => !local);

/**
 * The cells that have changed and all that use them at any remove, each with the changed cell that it goes back to.
 * It looks only at modules that are next to one of those, so it takes no longer in a large app.
 */
export function spread(changed: readonly Cell[]): Map<Cell, Cell> {
  const dirty = new Map(changed.map((cell) => [cell, cell]));
  const usedBy = new Map<Cell, Cell[]>();
  const [read, surrounded] = [new Set<Module>(), new Set<Module>()];

  function readUses(module: Module): void {
    if (module.isPruned || read.has(module)) return;
    read.add(module);
    for (const cell of module.cells.values()) {
      for (const used of cell.info.uses.flatMap((use) => cellsBehind(use, module)))
        if (!usedBy.get(used)?.push(cell)) usedBy.set(used, [cell]);
    }
  }

  function readAround(module: Module): void {
    if (surrounded.has(module)) return;
    surrounded.add(module);
    readUses(module);
    for (const id of [...(users.get(module.id) ?? []), ...(users.get(ANY) ?? [])]) {
      const user = modules.get(id);
      if (user) (passesOn(user.manifest) ? readAround : readUses)(user);
    }
  }

  for (const [cell, cause] of dirty) {
    readAround(cell.module);
    for (const user of usedBy.get(cell) ?? []) if (!dirty.has(user)) dirty.set(user, cause);
  }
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
