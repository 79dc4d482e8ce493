// An import is tied to one variable of one version. Values can be changed behind it, but it cannot be moved.
import type { Manifest } from '../manifest.js';
import { Unsound } from '../unsound.js';
import { liveCells } from './dirty.js';
import { type Cell, type Module, cellsBehind, modules } from './modules.js';

const targetOf = ({ exports }: Manifest, name: string) =>
  exports[name]?.local ?? JSON.stringify(exports[name]?.use);

const usesOf = ({ info }: Cell) => [info, ...(info.settings ?? [])].flatMap(({ uses }) => uses);

/** Throws if the modules that have imported one version could not be given the exports of the next. */
export function checkExports({ id, manifest: before, cells }: Module, after: Manifest): void {
  const { file } = after;
  for (const [name, { use }] of Object.entries(before.exports)) {
    if (typeof use === 'string' && cells.get(use)?.info.kind === 'variable')
      throw new Unsound(
        `${file} exports ${name}, which is assigned to. Export a const, or keep it in a cubit.`,
      );
    const hasMoved = Object.hasOwn(after.exports, name)
      ? targetOf(before, name) !== targetOf(after, name)
      : after.stars.length > 0;
    if (hasMoved) throw new Unsound(`the export ${name} of ${file} now stands for another declaration.`);
  }
  if (before.stars.some((star) => !after.stars.includes(star)))
    throw new Unsound(`${file} has lost an export *.`);
  const namesOf = ({ exports, stars }: Manifest) => String([...Object.keys(exports).sort(), ...stars]);
  if (namesOf(before) === namesOf(after)) return;
  const takesAll = liveCells().find((cell) =>
    usesOf(cell).some((use) => typeof use !== 'string' && use[0] === id && use[1] === '*' && !use[2]),
  );
  if (takesAll)
    throw new Unsound(
      `${file} has other exports now, and ${takesAll.module.manifest.file} imports them all.`,
    );
}

/** Throws, as a fresh load would, if one of these exports has gone and is still used. */
export function checkRemoved(module: Module, before: Manifest): void {
  const removed = Object.keys(before.exports).filter((name) => !Object.hasOwn(module.manifest.exports, name));
  if (!removed.length) return;
  for (const cell of liveCells()) {
    for (const use of usesOf(cell)) {
      if (typeof use === 'string' || !removed.includes(use[1]) || cellsBehind(use, cell.module).length)
        continue;
      if (use[0] === module.id || leadsTo(use[0], module))
        throw new SyntaxError(
          `${before.file} no longer exports ${use[1]}, which ${cell.module.manifest.file} imports.`,
        );
    }
  }
}

/** Whether a module passes on exports of another. */
function leadsTo(id: string, target: Module, seen = new Set<string>()): boolean {
  const manifest = !seen.has(id) && modules.get(id)?.manifest;
  seen.add(id);
  if (!manifest) return false;
  const sources = Object.values(manifest.exports).flatMap(({ use }) =>
    typeof use === 'string' ? [] : use[0],
  );
  return [...sources, ...manifest.stars].some((each) => each === target.id || leadsTo(each, target, seen));
}
