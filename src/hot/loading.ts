import { noteUses } from './code/dirty.js';
import { watched } from './code/effects.js';
import {
  type Access,
  type Cell,
  type Module,
  type Version,
  cellsOf,
  modules,
  namesOf,
  partOf,
} from './code/modules.js';
import { readSetting } from './code/settings.js';
import { keepName, noteBirth } from './code/succession.js';
import type { CellInfo, Manifest } from './manifest.js';
import { evaluate, forget, isUpdating, unloadable } from './schedule.js';
import { reload } from './unsound.js';

type Run = Version['runs'][number];

let lastRank = 0;

/**
 * The `__hot` of one version of a module. The first version evaluates its cells as it comes to them. A later one
 * only hands them over, and is given the values that there are.
 */
export class Loading implements Version {
  readonly runs: Run[] = [];
  readonly accesses: (Access | undefined)[] = [];
  readonly keepName = keepName;
  readonly #module: Module;
  readonly #isFirst: boolean;
  readonly #url: string;
  readonly #isInPage: boolean;

  constructor(
    readonly manifest: Manifest,
    url: string,
    isInPage: boolean,
  ) {
    const { id, whole, file, cells } = manifest;
    const known = modules.get(id);
    noteUses(manifest);
    this.#url = url;
    this.#isInPage = isInPage;
    this.#isFirst = !isInPage || known?.rank === undefined || !!manifest.isOwnHandler;
    if (known && !this.#isFirst && (whole ?? known.manifest.whole)) {
      const why = cells[0]?.hash === known.manifest.cells[0]?.hash ? 'imports edited code' : 'has changed';
      reload(`${file} ${why}, and can only be run as a whole, since it ${whole ?? known.manifest.whole}.`);
    }
    const module =
      known && !this.#isFirst
        ? known
        : { id, manifest, cells: new Map(), values: new Map(), setters: new Map() };
    if (this.#isFirst) module.cells = cellsOf(module, this);
    modules.set(id, (this.#module = Object.assign(module, { isPruned: false })));
  }

  hoisted(index: number, access: Access): void {
    const declared = access();
    void this.cell(index, () => declared, access);
  }

  cell(index: number, run: Run, access?: Access): unknown {
    const module = this.#module;
    const info = this.manifest.cells[index] as CellInfo;
    this.runs[index] = run;
    this.accesses[index] = access;
    if (!this.#isFirst) return namesOf(info).map((name) => module.values.get(name));

    const cell = module.cells.get(info.key) as Cell;
    const evaluateCell = () => run(partOf(module, this, new Map(), cell.parts));
    const keep = (values: unknown) => {
      for (const [at, name] of namesOf(info).entries()) {
        module.values.set(name, (values as unknown[])[at]);
        noteBirth(cell, name, (values as unknown[])[at]);
      }
      return values;
    };
    const fail = (error: unknown) => {
      // During an update, the edited module that imports it is loaded again, and this one with it.
      if (isUpdating()) modules.delete(module.id);
      else module.hasThrown = true;
      throw error;
    };
    try {
      const values = this.#isInPage ? watched(cell, evaluateCell) : evaluateCell();
      return values instanceof Promise ? values.then(keep, fail) : keep(values);
    } catch (error) {
      return fail(error);
    }
  }

  options(...setting: [index: number, number: number, make: Run]): unknown {
    return readSetting(this.#module, this, setting, true);
  }

  list(...setting: [index: number, number: number, make: Run]): unknown {
    return readSetting(this.#module, this, setting, false);
  }

  end(): void {
    const module = this.#module;
    for (const [index, info] of this.manifest.cells.entries()) {
      const access = this.accesses[index];
      for (const [at, name] of access ? namesOf(info).entries() : []) {
        const set = (value: unknown) => void access?.(access().with(at, value));
        module.setters.set(name, [...(module.setters.get(name) ?? []), set]);
        if (!this.#isFirst) set(module.values.get(name));
      }
    }
    module.rank ??= ++lastRank;
    if (this.#isFirst) return;
    module.wanted = this;
    unloadable.delete(module.id);
    evaluate();
  }

  /** Vite has tried to load a newer version. */
  accepted(next: unknown): void {
    // Of a deleted file, the failed load may come after the news that nothing imports it.
    if (!next && !this.#module.isPruned) unloadable.set(this.manifest.id, this.#url);
  }

  /** Nothing imports the module any more. */
  pruned(): void {
    const module = this.#module;
    const lasting = [...module.cells.values()].some(
      ({ info, started, defines }) => started ?? (info.kind === 'effect' && !defines),
    );
    if (lasting) reload(`${this.manifest.file} is no longer imported, and what it did cannot be undone.`);
    forget(module);
  }
}
