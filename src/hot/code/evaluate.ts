import { isObject } from '../../di/records.js';
import { type Round, inRound } from '../elements/definitions.js';
import type { Manifest } from '../manifest.js';
import { Unsound } from '../unsound.js';
import { inOrder, spread } from './dirty.js';
import { watched } from './effects.js';
import { checkExports, checkRemoved } from './links.js';
import {
  type Cell,
  type Module,
  type Parts,
  type Version,
  cellsOf,
  describeCell,
  isSameCode,
  modules,
  namesOf,
  partOf,
  publish,
} from './modules.js';
import { readSettingsAgain } from './settings.js';
import { noteBirth, retire, wasBornAs } from './succession.js';

let lastRevision = 0;

const withoutLines = (manifest: Manifest) =>
  JSON.stringify(manifest, (key, value: unknown) =>
    key === 'line' && typeof value === 'number' ? 0 : value,
  );

/**
 * Brings in the versions that are wanted: evaluates the cells that have changed, and those that use them. If one
 * throws, all is as it was, and the versions are still wanted. Returns the files that have changed.
 */
export function evaluateWanted(): string[] {
  const all = [...modules.values()].filter(({ wanted }) => wanted);
  for (const module of all) checkExports(module, (module.wanted as Version).manifest);
  // Vite also runs a module again because something that it imports was edited.
  const edited = all.filter(
    ({ manifest, wanted }) => withoutLines(manifest) !== withoutLines(wanted?.manifest as never),
  );
  const round: Round = { dirty: new Set(), undos: [], successors: new Map() };
  try {
    const before = edited.map(({ manifest }) => manifest);
    const changed = edited.flatMap((module) => takeVersion(module, round));
    edited.forEach((module, index) => checkRemoved(module, before[index] as Manifest));
    const dirty = spread(changed);
    for (const [cell, cause] of dirty) checkRepeatable(cell, cause);
    const revision = ++lastRevision;
    for (const cell of dirty.keys()) {
      const { revision: old, parts } = cell;
      round.undos.push(() => Object.assign(cell, { revision: old, parts }));
      round.dirty.add(Object.assign(cell, { revision }));
    }
    inRound(round, () => inOrder([...dirty.keys()]).forEach((cell) => evaluateAgain(cell, round)));
  } catch (error) {
    for (const undo of round.undos.reverse()) undo();
    throw error;
  }
  for (const old of round.successors.keys()) retire(old);
  for (const module of all) module.wanted = undefined;
  return edited.map(({ manifest }) => manifest.file);
}

/** Gives a module the cells of its wanted version. Returns those that have changed. */
function takeVersion(module: Module, { undos }: Round): Cell[] {
  const { manifest, cells } = module;
  const version = module.wanted as Version;
  undos.push(() => Object.assign(module, { manifest, cells }));
  module.manifest = version.manifest;
  module.cells = cellsOf(module, version);
  for (const old of cells.values()) if (!module.cells.has(old.info.key)) checkRepeatable(old, old);

  const changed: Cell[] = [];
  for (const cell of module.cells.values()) {
    const old = cells.get(cell.info.key);
    const { revision = 0, parts = cell.parts, started, defines } = old ?? {};
    Object.assign(cell, { revision, parts, started, defines });
    // Each version has its own copy of a variable, so all the code that shares one has to be of one version.
    if (
      !old ||
      !isSameCode(old.info, cell.info) ||
      old.info.kind !== cell.info.kind ||
      cell.info.kind === 'variable'
    ) {
      if (old) checkRepeatable(old, old);
      if (old?.info.kind === 'variable') keepCounts(old, cell);
      changed.push(cell);
    } else if (cell.info.settings) readSettingsAgain(cell, old);
  }
  return changed;
}

/** What the variables held, for each cell that takes the place of one with the same text. */
const held = new WeakMap<Cell, unknown[]>();

function keepCounts({ module, version, index, info }: Cell, cell: Cell): void {
  const values = version.accesses[index]?.() ?? [];
  namesOf(info).forEach((name, at) => module.values.set(name, values[at]));
  if (info.hash === cell.info.hash) held.set(cell, values);
}

function checkRepeatable(cell: Cell, cause: Cell): void {
  const { info, defines, module } = cell;
  const { whole, file } = module.manifest;
  const why = cell === cause ? 'has changed' : `uses ${describeCell(cause)}`;
  if (whole) throw new Unsound(`${file} ${why}, and can only be run as a whole, since it ${whole}.`);
  if (module.rank === undefined) throw new Unsound(`${file} ${why}, and has not finished loading.`);
  if (info.kind === 'effect' && !(defines && cell !== cause && !cell.started))
    throw new Unsound(`the statement at ${describeCell(cell)} ${why}, and cannot be run twice.`);
  checkStartsNothing(cell, why);
}

function checkStartsNothing(cell: Cell, why: string): void {
  if (cell.started)
    throw new Unsound(`${describeCell(cell)} ${why}, and cannot be run twice, since it ${cell.started}.`);
}

function evaluateAgain(cell: Cell, { undos, successors }: Round): void {
  const { module, info } = cell;
  if (info.kind === 'variable' && !held.has(cell) && cell.version !== module.wanted) keepCounts(cell, cell);
  const values = run(cell);
  checkStartsNothing(cell, 'has changed');
  for (const [at, name] of namesOf(info).entries()) {
    const old = module.values.get(name);
    // A counter or a flag goes on. An object may be of the old code's making.
    const kept = held.get(cell)?.[at];
    const value = kept === undefined || isObject(kept) ? values[at] : kept;
    undos.push(() => publish(module, name, old));
    noteBirth(cell, name, value);
    publish(module, name, value);
    if (old !== value && info.kind !== 'variable' && wasBornAs(cell, name, old)) successors.set(old, value);
  }
  held.delete(cell);
}

function run(cell: Cell): unknown[] {
  const { module, version, index, info, parts } = cell;
  const make = version.runs[index] as Version['runs'][number];
  // A declaration sees new values as it is, but whatever holds it has to be able to tell that it has changed.
  if (info.kind === 'function')
    return (make(undefined as never) as object[]).map((each) => new Proxy(each, {}));
  const next: Parts = new Map();
  cell.parts = next;
  return watched(cell, () => make(partOf(module, version, parts, next))) as unknown[];
}
