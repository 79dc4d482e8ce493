import type { App } from '../model/app.js';
import { type Provision, namesOf, provisionsOf } from '../model/catalogue.js';
import type { Evaluator } from '../model/evaluator.js';
import { type Marks, NO_MARKS, marksOf, timingOf } from '../model/marks.js';
import { type Need, NeedFinder, plainNeed } from './needs.js';
import type { Place } from '../reading/summary.js';
import {
  type ClassValue,
  type MadeValue,
  type Value,
  QUERY_CLIENT,
  SCOPE,
  UNDEFINED,
  UNKNOWN,
  isUndefined,
  labelOf,
  mayBeSet,
  textOf,
  tokenKey,
} from '../model/values.js';

/** A binding as far as it can be read. */
export interface KnownBinding {
  readonly token: Value;
  /** How chains spell it. */
  readonly label: string;
  readonly name: Value;
  /** The method of `Bind` that it amounts to, without `Async`. */
  readonly kind: string;
  /** It is sure to be async. */
  readonly isAsync: boolean;
  /** It may have a `dependsOn` to wait for before it is made. */
  readonly mayWait: boolean;
  readonly isFactory: boolean;
  readonly isAlias: boolean;
  /** It is made in the root, whichever scope lists it. */
  readonly isFromRoot: boolean;
  readonly isKeptAlive: boolean;
  readonly mayBeMulti: boolean;
  /** It comes from a virtual module. */
  readonly isGenerated?: boolean;
  /** Where it is declared, if that is not only a class in a list. */
  readonly place: Place | undefined;
  /** No condition stands between it and its scope. */
  readonly isCertain: boolean;
  /** The environments that it is for, or `unknown`. */
  readonly env: readonly string[] | 'unknown' | undefined;
  readonly needs: (hasArgs: boolean) => readonly Need[];
}

/** What a list binds. */
export interface BindingList {
  readonly bindings: KnownBinding[];
  /** A part that cannot be read, and so may bind anything. */
  unreadable?: Place;
}

interface Selection {
  readonly group: string | undefined;
  readonly env: Value | readonly string[] | undefined;
}

const NO_NEEDS = () => [];

/** Reads lists of bindings the way that a scope would register them. */
export class BindingReader {
  /** The calls of `Bind` that have been met in a list. */
  readonly listed = new Set<unknown>();
  readonly #app: App;
  readonly #evaluator: Evaluator;

  constructor(app: App) {
    this.#app = app;
    this.#evaluator = app.evaluator;
  }

  /** Adds what `value` binds to `list`. `place` is blamed for what cannot be read and has no place of its own. */
  read(value: Value, place: Place, list: BindingList = { bindings: [] }, isListCertain = true): BindingList {
    for (const { value: item, isCertain } of this.#evaluator.items(value, isListCertain)) {
      const add = (bindings: readonly KnownBinding[]) => {
        for (const binding of bindings)
          this.#add(isCertain ? binding : { ...binding, isCertain }, list, place);
      };
      if (item.kind === 'class') add(this.#ofClass(item));
      else if (item.kind === 'foreign') this.#readGiven(item, place, list, new Set());
      else if (item.kind === 'generated' && item.name === 'bindings')
        this.#readGroup(item, place, list, isCertain);
      else if (item.kind === 'made' && item.name.startsWith('Bind.')) add([this.#ofCall(item)]);
      else if (item.kind === 'made' && item.name === 'bindingsOf') add(this.#ofBindingsOf(item, list));
      else if (item.kind === 'made' && item.name === 'bindQueryClient') add([this.#ofQueryClient(item)]);
      // Scopeway's own classes and helpers bind none of the app's tokens.
      else if (item.kind === 'made') this.#readGiven({ given: item.args }, place, list, new Set());
      else if (item.kind !== 'api' && item.kind !== 'literal')
        list.unreadable ??= (item.kind === 'unknown' && item.place) || place;
    }
    return list;
  }

  /** The bindings of one group among classes, as `bindingsOf` selects them. */
  select(classes: readonly ClassValue[], { group, env }: Selection): KnownBinding[] {
    const names = env && ('kind' in env ? (namesOf(this.#evaluator, env) ?? 'unknown') : env);
    const bindings = classes.flatMap((owner) => this.#ofClass(owner, { group }));
    return names ? bindings.flatMap((each) => inEnv(each, names) ?? []) : bindings;
  }

  /** A value that Scopeway binds by itself. */
  provided(token: Value): KnownBinding {
    return this.#describe('value', token, UNDEFINED, NO_NEEDS);
  }

  #add(binding: KnownBinding, list: BindingList, place: Place): void {
    const { token } = binding;
    if (token.kind === 'either') {
      for (const option of token.options)
        this.#add({ ...binding, token: option, isCertain: false }, list, place);
    } else if (tokenKey(token) !== undefined) list.bindings.push(binding);
    else if (token.kind === 'foreign') this.#readGiven(token, place, list, new Set());
    else if (token.kind === 'unknown') list.unreadable ??= token.place ?? place;
  }

  /** A package may bind any of the app's tokens that it is handed, and no others. */
  #readGiven(
    { given }: { given: readonly Value[] },
    place: Place,
    list: BindingList,
    seen: Set<unknown>,
  ): void {
    const evaluator = this.#evaluator;
    for (const { value } of given.flatMap((each) => evaluator.items(each))) {
      // The key of a context, which holds no token.
      if (value.kind === 'made' && value.name === 'Symbol') continue;
      if (value.kind === 'foreign') this.#readGiven(value, place, list, seen);
      else if (value.kind === 'object' && !seen.has(value.node)) {
        const inner = value.node.entries.map((entry) => evaluator.evaluate(entry.value, value.frame));
        this.#readGiven({ given: inner }, place, list, seen.add(value.node));
      } else if (value.kind === 'class' || (value.kind === 'made' && value.name === 'token')) {
        this.#add(
          { ...this.#describe('value', value, UNDEFINED, NO_NEEDS), name: UNKNOWN, isCertain: false },
          list,
          place,
        );
        if (value.kind === 'class') this.read(value, place, list, false);
      } else if (value.kind !== 'global' && value.kind !== 'object') this.read(value, place, list, false);
    }
  }

  #readGroup(
    { group, importer }: Value & { kind: 'generated' },
    place: Place,
    list: BindingList,
    isCertain: boolean,
  ): void {
    const { catalogue, settings, project } = this.#app;
    const classes = group === undefined ? catalogue.roots.for(importer) : (catalogue.groups.get(group) ?? []);
    for (const binding of this.select(classes, { group, env: settings.env })) {
      this.#add({ ...binding, isCertain: isCertain && binding.isCertain, isGenerated: true }, list, place);
    }
    for (const { from, name, scope } of settings.externals) {
      if (scope === group)
        this.read(this.#evaluator.imported(project.config, from, name), place, list, isCertain);
    }
  }

  #ofBindingsOf(
    { args: [classes = UNKNOWN, options = UNDEFINED], node }: MadeValue,
    list: BindingList,
  ): KnownBinding[] {
    const [scope = UNKNOWN, env = UNKNOWN] = ['scope', 'env'].map((key) =>
      this.#evaluator.property(options, key),
    );
    const selection = { group: textOf(scope), env: isUndefined(env) ? undefined : env };
    return this.#evaluator.items(classes).flatMap(({ value, isCertain }) => {
      if (value.kind === 'class' && scope.kind === 'literal') {
        return this.select([value], selection).map((each) => (isCertain ? each : { ...each, isCertain }));
      }
      if (value.kind !== 'foreign') list.unreadable ??= node;
      return [];
    });
  }

  #finder(): NeedFinder {
    return new NeedFinder(this.#app);
  }

  #describe(
    kind: string,
    token: Value,
    options: Value,
    find: KnownBinding['needs'],
    place?: Place,
  ): KnownBinding {
    const option = (key: string) => this.#evaluator.property(options, key);
    const env = option('env');
    const isKeptAlive = mayBeSet(option('keepAlive'));
    const found = new Map<boolean, readonly Need[]>();
    const needs = (hasArgs: boolean) => {
      if (!found.has(hasArgs))
        found.set(hasArgs, [...this.#awaited(option('dependsOn'), place), ...find(hasArgs)]);
      return found.get(hasArgs) ?? [];
    };
    return {
      token,
      label: labelOf(token),
      name: option('name'),
      kind: kind.replace(/Async$/, ''),
      isAsync: kind.endsWith('Async'),
      mayWait: this.#evaluator.items(option('dependsOn')).length > 0,
      isFactory: /factory/i.test(kind),
      isAlias: kind === 'alias',
      isFromRoot: kind === 'shared' || (option('keepAlive').kind === 'literal' && isKeptAlive),
      isKeptAlive,
      mayBeMulti: mayBeSet(option('multi')),
      place,
      // One that is skipped, or replaces another, may not be the one that the scope ends up with.
      isCertain: !mayBeSet(option('ifPresent')),
      env: isUndefined(env) ? undefined : (namesOf(this.#evaluator, env) ?? 'unknown'),
      needs,
    };
  }

  #awaited(dependsOn: Value, place: Place | undefined): Need[] {
    if (!place) return [];
    return this.#evaluator.items(dependsOn).map(({ value, isCertain }) => {
      const part = (key: string) => this.#evaluator.property(value, key);
      const need =
        value.kind === 'object' ? plainNeed(part('token'), place, part('name')) : plainNeed(value, place);
      return { ...need, isConditional: !isCertain };
    });
  }

  #ofCall({ name, args, node }: MadeValue): KnownBinding {
    this.listed.add(node);
    const kind = name.slice('Bind.'.length);
    const [token = UNKNOWN, make = UNDEFINED, options = UNDEFINED] = args;
    const find = (hasArgs: boolean) => {
      if (kind === 'alias') return [plainNeed(make, node)];
      if (kind === 'value') return [];
      if (isUndefined(make))
        return token.kind === 'class' ? this.#creation(token, hasArgs, NO_MARKS, kind.endsWith('Async')) : [];
      return this.#finder().call(make, [SCOPE], {
        isGuarded: hasArgs && make.kind === 'function' && make.node.params.length > 1,
      }).needs;
    };
    return this.#describe(kind, token, options, find, node);
  }

  #ofQueryClient({ node }: MadeValue): KnownBinding {
    this.listed.add(node);
    return this.#describe('lazySingleton', QUERY_CLIENT, UNDEFINED, NO_NEEDS, node);
  }

  /** Listed bare, a class gives all that it declares. Selected, it gives what is in the group. */
  #ofClass(owner: ClassValue, selection?: { group: string | undefined }): KnownBinding[] {
    const provisions = provisionsOf(this.#evaluator, owner);
    if (!provisions.length) {
      const find = () => this.#creation(owner, false, selection ? marksOf(this.#evaluator, owner) : NO_MARKS);
      return selection?.group === undefined ? [this.#describe('lazySingleton', owner, UNDEFINED, find)] : [];
    }
    return provisions.flatMap((provision) => {
      const group = this.#evaluator.property(provision.options, 'scope');
      if (selection && group.kind === 'literal' && group.value !== selection.group) return [];
      const binding = this.#ofProvision(provision);
      return selection && group.kind !== 'literal' ? { ...binding, isCertain: false } : binding;
    });
  }

  #ofProvision({ kind, owner, member, options, place }: Provision): KnownBinding {
    const evaluator = this.#evaluator;
    const as = evaluator.property(options, 'as');
    const marks = member ? NO_MARKS : marksOf(evaluator, owner);
    const own = { options, method: member?.kind === 'method' ? member.value : undefined };
    const timing = timingOf(evaluator, [own, ...marks.all]);
    const find = (hasArgs: boolean) => {
      if (!member) return this.#creation(owner, hasArgs, marks, timing.isAsync !== false);
      if (member.kind === 'field' || member.value?.type !== 'function') return [];
      const fn = {
        kind: 'function',
        node: member.value,
        frame: owner.frame,
        self: owner,
        home: owner,
      } as const;
      return this.#finder().call(fn, hasArgs ? undefined : []).needs;
    };
    const binding = this.#describe(kind, isUndefined(as) ? owner : as, options, find, place);
    const isNamedAfterIt = binding.name.kind === 'literal' && binding.name.value === true;
    return {
      ...binding,
      label: member ? binding.label : labelOf(owner),
      name: isNamedAfterIt ? { kind: 'literal', value: member?.key ?? owner.node.name } : binding.name,
      kind: timing.isPreResolved === false ? kind : timing.isPreResolved ? 'singleton' : 'unknown',
      isAsync: !!timing.isAsync,
      isFactory: binding.isFactory && timing.isPreResolved === false,
    };
  }

  #creation(owner: ClassValue, hasArgs: boolean, { factory, steps, all }: Marks, mayBeAsync = false): Need[] {
    const finder = this.#finder();
    const args = hasArgs ? undefined : [];
    if (factory) finder.call(this.#evaluator.property(owner, factory.key), args);
    else finder.construct(owner, args);
    // What a factory method returns may be of a subclass that overrides these.
    const isGuarded = !!factory && owner.node.isAbstract;
    // An async binding awaits its instance before it prepares it.
    const isAtOnce = !mayBeAsync && timingOf(this.#evaluator, all).isAsync === false;
    for (const { key } of steps) finder.method(owner, key, [], { isGuarded, isAtOnce });
    return finder.method(owner, 'onInit', [SCOPE], { isLate: true, isGuarded, isAtOnce }).needs;
  }
}

/** A binding as a scope in these environments has it, if it does. */
export function inEnv(binding: KnownBinding, env: readonly string[] | 'unknown'): KnownBinding | undefined {
  if (!binding.env) return binding;
  if (env === 'unknown' || binding.env === 'unknown') return { ...binding, env: undefined, isCertain: false };
  return binding.env.some((name) => env.includes(name)) ? { ...binding, env: undefined } : undefined;
}
