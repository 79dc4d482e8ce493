import { running, unwatched } from '../code/effects.js';
import { type Cell, modules } from '../code/modules.js';
import { dismissed, isDeclared } from '../code/succession.js';
import { Unsound } from '../unsound.js';
import { type Tag, attach, canStandIn, standInFor } from './stand-in.js';

/** One evaluation of the cells that an edit has touched. */
export interface Round {
  readonly dirty: Set<Cell>;
  /** What puts things back, if it fails. */
  readonly undos: (() => unknown)[];
  /** For each value that it has replaced, the new one. */
  readonly successors: Map<object, unknown>;
}

interface Definition extends Tag {
  standIn?: CustomElementConstructor;
  /** The cell that defined it. A router defines a class that has no tag outside any. */
  by: Cell | undefined;
}

const definitions = new Map<string, Definition>();
const names = new WeakMap<object, string>();
/** Tags that are the browser's own, by the app's class. */
const fixed = new Map<object, string>();
/** In a round: the tags whose cell is to be evaluated again, or has gone, and has not defined them yet. */
let vacant = new Set<Definition>();
let round: Round | undefined;

const cellOf = ({ by }: Definition) => by && modules.get(by.module.id)?.cells.get(by.info.key);

/** Whether a fresh load would not have defined it by now. A module that threw as it loaded is begun anew. */
const isFree = (definition: Definition): boolean => {
  const module = definition.by?.module;
  return vacant.has(definition) || (!!module && (module.isPruned || modules.get(module.id) !== module));
};

/** Elements in the document whose class has been replaced. */
export const outdatedElements = (): HTMLElement[] =>
  [...definitions.values()].flatMap(({ connected, current }) =>
    [...connected].filter((element) => element.constructor !== current),
  );

function redefine(definition: Definition, type: unknown, by: Cell | undefined): void {
  const { name, current, standIn, by: before } = definition;
  if (!canStandIn(type)) throw new Unsound(`the class of <${name}> no longer extends HTMLElement.`);
  if (!type.formAssociated !== !current.formAssociated)
    throw new Unsound(`<${name}> has changed its formAssociated, which the browser reads only once.`);
  // Lit finishes a class when this is read.
  void type.observedAttributes;
  attach(type, standIn as CustomElementConstructor);
  names.set(type, name);
  round?.undos.push(() => Object.assign(definition, { current, by: before }));
  Object.assign(definition, { current: type, by });
  vacant.delete(definition);
}

/** Lets `evaluate` define tags again, and points the others at the successors of their classes. */
export function inRound(started: Round, evaluate: () => void): void {
  round = started;
  vacant = new Set(
    [...definitions.values()].filter((each) => {
      const cell = cellOf(each);
      return each.by && !each.by.module.isPruned && (!cell || started.dirty.has(cell));
    }),
  );
  try {
    evaluate();
    for (const { name, connected } of vacant) {
      if (connected.size)
        throw new Unsound(`<${name}> is no longer defined, and a tag cannot be taken back.`);
    }
    for (const [old, next] of started.successors) {
      const definition = definitions.get(names.get(old) ?? '');
      if (definition?.current === old && !definition.by) redefine(definition, next, undefined);
      if (fixed.has(old)) throw cannotRedefine(fixed.get(old) as string);
    }
  } finally {
    round = undefined;
    vacant = new Set();
  }
  // Until they are replaced they keep what they show: to render now would run old code on new values.
  for (const element of outdatedElements()) dismiss(element);
}

export function dismiss(element: object): void {
  dismissed.add(element);
  if ('shouldUpdate' in element)
    Object.defineProperty(element, 'shouldUpdate', { value: () => false, configurable: true });
}

const cannotRedefine = (name: string) =>
  new Unsound(`<${name}> extends a built-in element, and cannot be defined again.`);

/** Gives the app's own elements tags that can be defined again. Those of libraries are left to the browser. */
export function interceptDefinitions(options: { hasUpdated: () => boolean; onOutdated: () => void }): void {
  const registry = customElements;
  const define = registry.define.bind(registry);
  const get = registry.get.bind(registry);
  const whenDefined = registry.whenDefined.bind(registry);
  const getName = registry.getName?.bind(registry);

  registry.define = (name, type, settings) => {
    const known = definitions.get(name);
    if (running) running.defines = true;
    // Hydration puts a definition off, and carries it out when no cell is running.
    if (known && (isFree(known) || (round && !known.by))) return redefine(known, type, running);
    // Only a fresh load can tell a tag that has moved to another file from one that is in two.
    if (get(name) && running && options.hasUpdated())
      throw known ? new Unsound(`<${name}> is defined a second time.`) : cannotRedefine(name);
    if (names.has(type))
      throw new DOMException(`This class is defined already, as <${names.get(type)}>.`, 'NotSupportedError');
    const isOwn = !!running || isDeclared(type);
    if (get(name) || !isOwn || settings?.extends || !canStandIn(type)) {
      unwatched(() => define(name, type, settings));
      if (isOwn) fixed.set(type, name);
      return;
    }
    const definition: Definition = { name, current: type, connected: new Set(), by: running };
    const standIn = (definition.standIn = standInFor(definition, options.onOutdated));
    attach(type, standIn);
    definitions.set(name, definition);
    names.set(type, name);
    try {
      unwatched(() => define(name, standIn));
    } catch (error) {
      definitions.delete(name);
      names.delete(type);
      throw error;
    }
  };
  registry.get = (name) => {
    const known = definitions.get(name);
    return known ? (running && isFree(known) ? undefined : known.current) : get(name);
  };
  registry.getName = (type) => names.get(type) ?? getName?.(type) ?? null;
  registry.whenDefined = (name) => whenDefined(name).then((type) => registry.get(name) ?? type);
}
