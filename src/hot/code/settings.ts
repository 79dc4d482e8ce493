// A router is made once, and must outlive edits of its routes. So what it is made from is read again, on its own.
import type { RouterOptions } from '../../router/navigation/options.js';
import type { Code } from '../manifest.js';
import { Unsound } from '../unsound.js';
import {
  type Cell,
  type Module,
  type Part,
  type Parts,
  type Version,
  describeCell,
  isSameCode,
  partOf,
  stampOf,
} from './modules.js';

/** One evaluation of the options of `createRouter`, or of the `routes` or `bindings` of a shell. */
export interface Setting {
  readonly module: Module;
  readonly version: Version;
  /** The key and the revision of the cell that it is in, and its number there. */
  readonly key: string;
  readonly revision: number;
  readonly number: number;
  readonly make: (part: Part) => unknown;
  parts: Parts;
  stamp: string;
  value: unknown;
}

/** Under this key, options carry their setting through every copy. */
const SETTING = Symbol();
const ofLists = new WeakMap<object, Setting>();
/** Options that no router of ours has taken. */
export const untaken = new Set<Setting>();

/** Set while a statement is run only as far as its settings. */
let probe: { readonly count: number; readonly makes: Setting['make'][] } | undefined;
const FAR_ENOUGH = new Error();

export function readSetting(
  module: Module,
  version: Version,
  [index, number, make]: [index: number, number: number, make: Setting['make']],
  isOptions: boolean,
): unknown {
  if (probe) {
    if (probe.makes.push(make) === probe.count) throw FAR_ENOUGH;
    return undefined;
  }
  const { key, settings } = version.manifest.cells[index] as Cell['info'];
  const parts: Parts = new Map();
  const value = make(partOf(module, version, new Map(), parts));
  if (typeof value !== 'object' || !value) return value;
  const stamp = stampOf(settings?.[number] as Code, module);
  const revision = module.cells.get(key)?.revision ?? 0;
  const setting = { module, version, key, revision, number, make, parts, stamp, value };
  if (!isOptions) return (ofLists.set(value, setting), value);
  untaken.add(setting);
  return Object.create(Object.getPrototypeOf(value) as object, {
    ...Object.getOwnPropertyDescriptors(value),
    [SETTING]: { value: setting, enumerable: true },
  }) as unknown;
}

/** Takes the settings of a statement whose other text has stayed, without letting it do anything. */
export function readSettingsAgain(cell: Cell, old: Cell): void {
  const { version, index, info } = cell;
  const { settings = [], leadsWithSettings } = info;
  cell.settings = old.settings;
  if (settings.every((code, number) => isSameCode(code, old.info.settings?.[number] as Code))) return;
  const { makes } = (probe = { count: settings.length, makes: [] });
  try {
    if (leadsWithSettings) Promise.resolve(version.runs[index]?.(undefined as never)).catch(() => {});
  } catch {
    // It has come far enough or, if not, is refused below.
  } finally {
    probe = undefined;
  }
  if (makes.length < settings.length)
    throw new Unsound(`the statement at ${describeCell(cell)} has changed, and cannot be run twice.`);
  cell.settings = { version, makes };
}

export const settingOfOptions = (options: RouterOptions): Setting | undefined =>
  (options as { [SETTING]?: Setting })[SETTING];

export const settingOfList = (list: object | undefined): Setting | undefined => list && ofLists.get(list);

/** Whether the code around it has been replaced, so that a fresh load would not have evaluated it. */
export const isOrphaned = ({ module, key, revision }: Setting): boolean =>
  module.cells.get(key)?.revision !== revision;

function codeOf({ module, key, number }: Setting): Code | undefined {
  return module.cells.get(key)?.info.settings?.[number];
}

export function isOutdated(setting: Setting): boolean {
  return !isOrphaned(setting) && stampOf(codeOf(setting) as Code, setting.module) !== setting.stamp;
}

/** Its value as a fresh load would have it. */
export function currentValue(setting: Setting): unknown {
  if (!isOutdated(setting)) return setting.value;
  const { module, key, number } = setting;
  const edited = module.cells.get(key)?.settings;
  const parts: Parts = new Map();
  const make = edited?.makes[number] ?? setting.make;
  const value = make(partOf(module, edited?.version ?? setting.version, setting.parts, parts));
  Object.assign(setting, { value, parts, stamp: stampOf(codeOf(setting) as Code, module) });
  return value;
}
