import { isLibrary } from '../reading/resolver.js';
import {
  type CallExpr,
  type Expr,
  type Member,
  type SourceFile,
  type Variable,
  VIRTUAL_ID,
  isVirtual,
  methodName,
} from '../reading/summary.js';
import { isExportOf } from './exports.js';
import {
  type ClassValue,
  type Frame,
  type FunctionValue,
  type ObjectValue,
  type Value,
  SCOPE,
  UNDEFINED,
  UNKNOWN,
  either,
  isApi,
  textOf,
} from './values.js';

const MUTATORS = new Set<unknown>(['push', 'unshift', 'splice']);
const WATCHING_METHODS = new Set(['get', 'watch', 'listen']);

/** An element of a list, which a condition may leave out. */
export interface Item {
  readonly value: Value;
  readonly isCertain: boolean;
}

/** A property as it is written. */
export interface Entry {
  readonly expr: Expr;
  readonly frame: Frame;
}

/** Works out what expressions are without running them, across files. Whatever it cannot tell is `unknown`. */
export class Evaluator {
  readonly top: Frame = { values: new Map() };
  readonly #files: ReadonlyMap<string, SourceFile>;
  /** Functions being followed, and files being searched, so that recursion ends. */
  readonly #active = new Set<unknown>();
  /** Lists and objects that are changed after they are written. */
  readonly #changed = new Set<Expr>();

  constructor(files: ReadonlyMap<string, SourceFile>) {
    this.#files = files;
    const changed = [...files.values()].flatMap((file) => [
      ...file.assignedTo,
      ...file.calls.flatMap(changedBy),
    ]);
    const values = changed.map((expr) => this.evaluate(expr));
    for (const value of values.flatMap((each) => (each.kind === 'either' ? each.options : each))) {
      if (value.kind === 'array' || value.kind === 'object') this.#changed.add(value.node);
    }
    this.top.values.clear();
  }

  evaluate(expr: Expr, frame = this.top): Value {
    const value = this.#evaluate(expr, frame);
    return value === UNKNOWN ? { kind: 'unknown', place: expr } : value;
  }

  #evaluate(expr: Expr, frame: Frame): Value {
    switch (expr.type) {
      case 'literal':
        return { kind: 'literal', value: expr.value };
      case 'global':
        return { kind: 'global', name: expr.name };
      case 'array':
      case 'class':
      case 'function':
      case 'object':
        return { kind: expr.type, node: expr, frame } as Value;
      case 'variable':
        return this.#variable(expr.variable, frame);
      case 'import':
        return this.imported(expr.file, expr.source, expr.name);
      case 'this':
        return frame.self ?? UNKNOWN;
      case 'member':
        return this.#member(expr.object, this.evaluate(expr.key, frame), frame);
      case 'either':
        return either(expr.parts.map((part) => this.evaluate(part, frame)));
      case 'concat': {
        const parts = expr.parts.map((part) => textOf(this.evaluate(part, frame)));
        return parts.includes(undefined) ? UNKNOWN : { kind: 'literal', value: parts.join('') };
      }
      case 'call':
        return this.#call(expr, frame);
      default:
        return UNKNOWN;
    }
  }

  #variable(variable: Variable, from: Frame): Value {
    if (variable.isReassigned) return UNKNOWN;
    let frame: Frame | undefined = from;
    while (frame && frame.fn !== variable.owner) frame = frame.outer;
    const { values } = (frame ??= this.top);
    if (!values.has(variable) && variable.value) {
      values.set(variable, UNKNOWN);
      values.set(variable, this.evaluate(variable.value, frame));
    }
    return values.get(variable) ?? UNKNOWN;
  }

  imported(from: SourceFile, source: string, name: string): Value {
    const target = from.imports.get(source);
    if (target ? target.entry : isLibrary(source)) return { kind: 'api', name };
    if (!target && isVirtual(source)) {
      return {
        kind: 'generated',
        name,
        group: source.slice(VIRTUAL_ID.length + 1) || undefined,
        importer: from,
      };
    }
    if (target && !target.isSource) return { kind: 'foreign', name, id: `${target.path} ${name}`, given: [] };
    const file = target && this.#files.get(target.path);
    if (!file) return UNKNOWN;
    return name === '*' ? { kind: 'module', file } : (this.#exported(file, name) ?? UNKNOWN);
  }

  #exported(file: SourceFile, name: string): Value | undefined {
    const own = file.exports.get(name);
    if (own) return this.#once(own, () => this.evaluate(own));
    if (name === 'default') return undefined;
    const barrels = new Set([file]);
    const guesses: Value[] = [];
    for (const barrel of barrels) {
      if (barrel.exports.has(name)) return this.#exported(barrel, name);
      for (const source of barrel.reexports) {
        const target = barrel.imports.get(source);
        const inner = target?.isSource && this.#files.get(target.path);
        if (inner) barrels.add(inner);
        else guesses.push(this.imported(barrel, source, name));
        // Were another `export *` to have the name too, it could not be imported at all.
        if (!inner && isExportOf(target?.entry ?? source, name)) return guesses.at(-1);
      }
    }
    return likeliest(guesses);
  }

  #once<T>(key: unknown, action: () => T): T | undefined {
    if (this.#active.has(key)) return undefined;
    this.#active.add(key);
    const result = action();
    this.#active.delete(key);
    return result;
  }

  #member(object: Expr, key: Value, frame: Frame): Value {
    const name = textOf(key);
    if (name === undefined) return UNKNOWN;
    const { self, home } = frame;
    if (object.type === 'super')
      return self && home ? this.#inherited(self, this.baseOf(home), name) : UNKNOWN;
    if (object.type === 'this' && name.startsWith('#') && self && home)
      return this.#inherited(self, home, name);
    return this.property(this.evaluate(object, frame), name);
  }

  property(owner: Value, key: string): Value {
    switch (owner.kind) {
      case 'object': {
        const entry = this.entry(owner, key);
        return entry ? this.evaluate(entry.expr, entry.frame) : UNDEFINED;
      }
      case 'class':
        return this.#inherited(owner, owner, key);
      case 'instance':
        return this.#inherited(owner, owner.of, key);
      case 'module':
        return this.#exported(owner.file, key) ?? UNKNOWN;
      case 'either':
        return either(owner.options.map((each) => this.property(each, key)));
      case 'generated':
        return owner.name === '*' ? { ...owner, name: key } : UNKNOWN;
      case 'api':
        if (owner.name === 'context') return key === 'scope' ? SCOPE : UNKNOWN;
        return { kind: 'api', name: owner.name === '*' ? key : `${owner.name}.${key}` };
      case 'global':
        return { kind: 'global', name: `${owner.name}.${key}` };
      case 'foreign':
        return { ...owner, name: key, id: owner.id && `${owner.id.replace(/ \*$/, '')} ${key}` };
      case 'literal':
        return owner.value === undefined ? UNDEFINED : UNKNOWN;
      default:
        return owner.kind === 'unknown' ? owner : UNKNOWN;
    }
  }

  /** The last entry that gives a key. One that only might, such as a spread that cannot be read, is unknown. */
  entry({ node, frame }: ObjectValue, key: string): Entry | undefined {
    const unreadable = ({ file, at }: Expr): Entry => ({ expr: { type: 'unknown', file, at }, frame });
    if (this.#changed.has(node)) return unreadable(node);
    for (const entry of node.entries.toReversed()) {
      if (entry.key) {
        const name = this.evaluate(entry.key, frame);
        if (name.kind !== 'literal') return unreadable(entry.key);
        if (name.value === key) return { expr: entry.value, frame };
        continue;
      }
      const spread = this.evaluate(entry.value, frame);
      const found = (spread.kind === 'either' ? spread.options : [spread]).map((each) => {
        if (each.kind === 'object') return this.#once(each.node, () => this.entry(each, key));
        return each.kind === 'literal' ? undefined : unreadable(entry.value);
      });
      if (found.some(Boolean)) return found.length > 1 ? unreadable(entry.value) : found[0];
    }
    return undefined;
  }

  /** The elements of a list, with nested lists flattened. Anything else counts as a list of itself. */
  items(list: Value, isCertain = true): Item[] {
    if (list.kind === 'either') return list.options.flatMap((each) => this.items(each, false));
    if (list.kind === 'literal' && !list.value) return [];
    if (list.kind !== 'array') return [{ value: list, isCertain }];
    const { node, frame } = list;
    const isFixed = !this.#changed.has(node);
    const read = (item: Expr) =>
      this.items(this.evaluate(item.type === 'spread' ? item.of : item, frame), isCertain && isFixed);
    const items = this.#once(node, () => node.items.flatMap(read));
    return items && isFixed
      ? items
      : [...(items ?? []), { value: { kind: 'unknown', place: node }, isCertain }];
  }

  baseOf({ node, frame }: ClassValue): Value {
    const base = node.base ? this.evaluate(node.base, frame) : UNDEFINED;
    // A package's mixin extends the class that it is given.
    return (base.kind === 'foreign' && base.given[0]) || base;
  }

  /** A class and the app's classes that it extends, then whatever they extend. */
  lineage(from: Value): { classes: ClassValue[]; root: Value; isWatching: boolean } {
    const classes: ClassValue[] = [];
    let isWatching = false;
    let root = from;
    for (let depth = 0; depth < 50; depth++) {
      if (root.kind === 'class') {
        classes.push(root);
        root = this.baseOf(root);
      } else if (root.kind === 'made' && root.name === 'Watching') {
        isWatching = true;
        root = root.args[0] ?? UNKNOWN;
      } else break;
    }
    return { classes, root, isWatching: isWatching || isApi(root, 'WatchingElement') };
  }

  /** The member that a class has or inherits, and the class that it is written in. */
  findMember(from: Value, key: string, isStatic: boolean): { member: Member; home: ClassValue } | undefined {
    for (const home of this.lineage(from).classes) {
      const member = home.node.members.findLast((each) => each.key === key && each.isStatic === isStatic);
      if (member) return { member, home };
    }
    return undefined;
  }

  #inherited(self: Value, from: Value, key: string): Value {
    const isStatic = self.kind === 'class';
    const found = this.findMember(from, key, isStatic);
    if (found) return this.memberValue(found.member, found.home, self);
    const { root, isWatching } = this.lineage(from);
    if (!isStatic)
      return isWatching && WATCHING_METHODS.has(key) ? { kind: 'api', name: `this.${key}` } : UNKNOWN;
    if (key === 'name') return self.node.name ? { kind: 'literal', value: self.node.name } : UNKNOWN;
    return ['api', 'foreign', 'global', 'literal'].includes(root.kind) ? UNDEFINED : UNKNOWN;
  }

  memberValue(member: Member, home: ClassValue, self: Value): Value {
    const { value, kind, isStatic } = member;
    if (!value || (kind !== 'method' && !isStatic)) return UNKNOWN;
    if (value.type !== 'function') {
      const frame = {
        outer: home.frame,
        fn: home.node.fields,
        values: new Map<Variable, Value>(),
        self: home,
        home,
      };
      return this.#once(member, () => this.evaluate(value, frame)) ?? UNKNOWN;
    }
    const method: FunctionValue = { kind: 'function', node: value, frame: home.frame, self, home };
    return kind === 'getter' ? this.resultOf(method, []) : method;
  }

  /** The values of a call's arguments. A spread hides all from there on. */
  argsOf({ args }: CallExpr, frame = this.top): Value[] {
    const spreadAt = args.findIndex(({ type }) => type === 'spread');
    if (spreadAt < 0) return args.map((each) => this.evaluate(each, frame));
    return Array.from({ length: spreadAt + 4 }, (_, index) =>
      this.evaluate(args[Math.min(index, spreadAt)] as Expr, frame),
    );
  }

  #call(node: CallExpr, frame: Frame): Value {
    const method = methodName(node);
    // A promise is taken for its result, which is how `import(…).then(…)` is followed.
    if (node.callee.type === 'member' && method === 'then') {
      return this.resultOf(this.argsOf(node, frame)[0] ?? UNKNOWN, [
        this.evaluate(node.callee.object, frame),
      ]);
    }
    const callee = this.evaluate(node.callee, frame);
    if (callee.kind === 'unknown') return UNKNOWN;
    const args = this.argsOf(node, frame);
    const [first = UNKNOWN] = args;
    switch (callee.kind) {
      case 'api':
        return callee.name === 'inject' && isApi(first, 'Scope')
          ? SCOPE
          : { kind: 'made', name: callee.name, args, node, frame };
      case 'foreign':
        return { ...callee, id: undefined, given: [...callee.given, ...args] };
      case 'global':
        if (/^Symbol(\.for)?$/.test(callee.name)) return { kind: 'made', name: 'Symbol', args, node, frame };
        return callee.name === 'Object.freeze' || callee.name === 'Promise.resolve' ? first : UNKNOWN;
      default:
        return node.isNew ? UNKNOWN : this.resultOf(callee, args);
    }
  }

  /** What a function returns for these arguments. */
  resultOf(fn: Value, args: readonly Value[]): Value {
    if (fn.kind !== 'function') return UNKNOWN;
    const frame = enter(fn, args);
    return (
      this.#once(fn.node, () => either(fn.node.returns.map((each) => this.evaluate(each, frame)))) ?? UNKNOWN
    );
  }
}

/** The frame of a call. An arrow function keeps the `this` of where it is written. */
export function enter(fn: FunctionValue, args: readonly Value[]): Frame {
  const { self, home } = fn.node.isArrow && !fn.home ? fn.frame : fn;
  const values = new Map(fn.node.params.map((param, index) => [param, args[index] ?? UNKNOWN]));
  return { fn: fn.node, outer: fn.frame, values, self, home };
}

/** What a name is that one of several packages exports, when it is none that Scopeway gives a meaning. */
function likeliest(guesses: readonly Value[]): Value | undefined {
  const [first, second] = guesses.filter(({ kind }) => kind !== 'generated');
  if (!second || guesses.every(({ kind }) => kind === 'api')) return first;
  const foreign = guesses.find((each) => each.kind === 'foreign');
  return foreign && !guesses.includes(UNKNOWN) ? { ...foreign, id: undefined } : UNKNOWN;
}

function changedBy(call: CallExpr): Expr[] {
  const { callee, args } = call;
  if (callee.type !== 'member') return [];
  if (MUTATORS.has(methodName(call))) return [callee.object];
  return methodName(call) === 'assign' ? args.slice(0, 1) : [];
}
