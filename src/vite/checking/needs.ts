import type { App } from '../model/app.js';
import type { KnownBinding } from './bindings.js';
import { type Evaluator, enter } from '../model/evaluator.js';
import { type CallExpr, type FunctionExpr, type Place, type Reach, methodName } from '../reading/summary.js';
import {
  type ClassValue,
  type Frame,
  type Value,
  QUERY_CLIENT,
  SCOPE,
  UNDEFINED,
  UNKNOWN,
  isApi,
  isUndefined,
  labelOf,
  mayBeSet,
  textOf,
  tokenKey,
} from '../model/values.js';

/** The calls that ask for a token, and the position of their options. */
const ASKS: Record<string, number | undefined> = {
  inject: 1,
  'scope.get': 1,
  'scope.getAsync': 1,
  'this.get': 1,
  'this.watch': 2,
  'this.listen': 2,
};

/** These make a resolver of the function that they are given. */
const RESOLVER_WRAPPERS = new Set(['deferred', 'resolveQuery']);

/** Lit calls these on every element that is shown. Any other method may never run. */
const LIFECYCLE = ['connectedCallback', 'willUpdate', 'update', 'render', 'firstUpdated', 'updated'];
const PAGE_HOOKS = ['onInit', 'onDispose', 'onHide', 'onShow'];

/** A token that some code asks for. */
export interface Need {
  readonly token: Value;
  readonly name: Value;
  readonly place: Place;
  /** The elements between the asker and the call. */
  readonly via: readonly string[];
  readonly hasArgs: boolean;
  readonly hasTag: boolean;
  /** It takes the instance as it is, and does not wait for it. */
  readonly isSync: boolean;
  readonly isOptional: boolean;
  /** The code may not run. */
  readonly isConditional: boolean;
  /** The code may be prepared for the token's absence. */
  isGuarded: boolean;
  /** It runs once the asker exists, so it cannot close a cycle. */
  readonly isLate: boolean;
  /** Nothing is awaited between the start of the asker and the call. */
  readonly isAtOnce: boolean;
}

interface Situation extends Pick<Need, 'via' | 'isConditional' | 'isGuarded' | 'isLate' | 'isAtOnce'> {
  /** Whether `inject` works here. */
  readonly canInject: boolean;
}

const AT_ONCE: Situation = {
  via: [],
  isConditional: false,
  isGuarded: false,
  isLate: false,
  isAtOnce: true,
  canInject: true,
};

export const plainNeed = (token: Value, place: Place, name = UNDEFINED): Need => ({
  ...AT_ONCE,
  token,
  name,
  place,
  hasArgs: false,
  hasTag: false,
  isSync: false,
  isOptional: false,
});

export function nameOfNeed({ token, name }: Need): string {
  const text = textOf(name);
  return text === undefined ? labelOf(token) : `${labelOf(token)} "${text}"`;
}

export const mayAnswer = ({ name }: KnownBinding, need: Need): boolean =>
  name.kind !== 'literal' || need.name.kind !== 'literal' || name.value === need.name.value;

const asksNothing = ({ calls, tags, arrows }: FunctionExpr) =>
  !calls.length && !tags.length && !arrows.length;

/** Collects what a piece of code asks of its scope, following its calls into the app's other functions. */
export class NeedFinder {
  readonly #evaluator: Evaluator;
  readonly #elements: App['elements'];
  readonly #needs: Need[] = [];
  readonly #tested = new Set<unknown>();
  readonly #active = new Set<unknown>();
  readonly #done = new Map<unknown, Set<string>>();

  constructor({ evaluator, elements }: App) {
    this.#evaluator = evaluator;
    this.#elements = elements;
  }

  get needs(): Need[] {
    for (const need of this.#needs)
      need.isGuarded ||= need.isConditional && this.#tested.has(tokenKey(need.token));
    return this.#needs;
  }

  /** `args` is `undefined` when it is not known how many there are. */
  call(fn: Value, args: readonly Value[] | undefined, change?: Partial<Situation>): this {
    const situation = { ...AT_ONCE, ...change };
    if (fn.kind === 'either')
      for (const each of fn.options) this.call(each, args, { ...situation, isConditional: true });
    if (fn.kind === 'made' && RESOLVER_WRAPPERS.has(fn.name)) {
      if (fn.name === 'resolveQuery') this.#needs.push({ ...plainNeed(QUERY_CLIENT, fn.node), ...situation });
      this.call(fn.args[0] ?? UNKNOWN, args, situation);
    }
    if (fn.kind !== 'function' || asksNothing(fn.node)) return this;
    // The same code asks for the same things again, unless it is given something to ask with.
    const isGeneric = args?.some(({ kind }) => kind !== 'unknown' && kind !== 'literal') || fn.frame.fn;
    if (
      isGeneric ||
      this.#isFirst(
        fn.node,
        situation,
        `${args?.length} ${fn.self?.kind === 'instance' && fn.self.of.node.at}`,
      )
    ) {
      this.#run(fn.node, enter(fn, args ?? []), args?.length, situation);
    }
    return this;
  }

  /** Calls a method that a class has or inherits, if there is one. */
  method(owner: ClassValue, key: string, args: readonly Value[], change?: Partial<Situation>): this {
    return this.call(this.#evaluator.property({ kind: 'instance', of: owner }, key), args, change);
  }

  construct(owner: ClassValue, args: readonly Value[] | undefined, change?: Partial<Situation>): this {
    const self: Value = { kind: 'instance', of: owner };
    let passed = args;
    for (const home of this.#evaluator.lineage(owner).classes) {
      const { fields, members } = home.node;
      this.call({ kind: 'function', node: fields, frame: home.frame, self, home }, [], change);
      const constructor = members.find(({ key }) => key === 'constructor')?.value;
      if (constructor?.type !== 'function') continue;
      const fn = { kind: 'function', node: constructor, frame: home.frame, self, home } as const;
      this.call(fn, passed, change);
      const [upwards, another] = constructor.calls.filter(({ callee }) => callee.type === 'super');
      const isPlain = upwards && !another && upwards.args.every(({ type }) => type !== 'spread');
      passed = isPlain ? this.#evaluator.argsOf(upwards, enter(fn, passed ?? [])) : undefined;
    }
    return this;
  }

  /** A route's component, which the router constructs in the route's scope. */
  component(owner: ClassValue): this {
    this.construct(owner, []);
    for (const hook of PAGE_HOOKS)
      this.method(owner, hook, [SCOPE], { isConditional: hook === 'onHide' || hook === 'onShow' });
    this.#element(owner, AT_ONCE);
    return this;
  }

  /** A pending, error or not-found view, which has no page hooks. */
  view(owner: ClassValue): this {
    this.construct(owner, []).#element(owner, AT_ONCE);
    return this;
  }

  #element(owner: ClassValue, outer: Situation): void {
    const situation = { ...outer, canInject: false, isAtOnce: false };
    if (this.#active.has(owner.node) || !this.#isFirst(owner.node, situation, '')) return;
    this.#active.add(owner.node);
    const self: Value = { kind: 'instance', of: owner };
    const maybe = { ...situation, isConditional: true };
    const seen = new Set(['constructor']);
    const mayNotRender = this.#evaluator.findMember(owner, 'shouldUpdate', false);
    for (const key of LIFECYCLE) this.method(owner, key, [UNKNOWN], mayNotRender ? maybe : situation);
    for (const home of this.#evaluator.lineage(owner).classes) {
      const { frame, node } = home;
      this.call({ kind: 'function', node: node.fields, frame, self, home }, [], maybe);
      for (const { key, kind, isStatic, value } of node.members) {
        if (isStatic || kind === 'field' || seen.has(key) || value?.type !== 'function') continue;
        this.call({ kind: 'function', node: value, frame, self, home }, undefined, maybe);
        seen.add(key);
      }
    }
    this.#active.delete(owner.node);
  }

  #isFirst(code: unknown, { isConditional, isGuarded, isLate, canInject }: Situation, more: string): boolean {
    const key = `${isConditional} ${isGuarded} ${isLate} ${canInject} ${more}`;
    const done = this.#done.get(code) ?? new Set();
    if (done.has(key)) return false;
    this.#done.set(code, done.add(key));
    return true;
  }

  #run(fn: FunctionExpr, frame: Frame, argCount: number | undefined, outer: Situation): void {
    if (this.#active.has(fn)) return;
    this.#active.add(fn);
    const situationAt = ({ isConditional, isCaught, isAfterPause, defaultOf }: Reach): Situation => ({
      ...outer,
      isAtOnce: outer.isAtOnce && !isAfterPause,
      isConditional: outer.isConditional || isConditional,
      isGuarded: outer.isGuarded || isCaught || (defaultOf !== undefined && argCount === undefined),
    });
    for (const call of fn.calls) {
      const { defaultOf = Infinity } = call.reach;
      if (defaultOf >= (argCount ?? 0)) this.#follow(call, frame, situationAt(call.reach));
    }
    for (const { name, reach } of fn.tags) {
      const element = this.#elements.get(name);
      if (element) this.#element(element, { ...situationAt(reach), via: [...outer.via, `<${name}>`] });
    }
    // An element's callbacks can use its scope whenever they run.
    for (const node of outer.canInject ? [] : fn.arrows) {
      this.call({ kind: 'function', node, frame }, undefined, { ...outer, isConditional: true });
    }
    this.#active.delete(fn);
  }

  #follow(call: CallExpr, frame: Frame, situation: Situation): void {
    const evaluator = this.#evaluator;
    const method = methodName(call);
    if (method === 'has' || method === 'maybeGet')
      this.#tested.add(tokenKey(evaluator.argsOf(call, frame)[0] ?? UNKNOWN));
    const callee = evaluator.evaluate(call.callee, frame);
    const args = () =>
      call.args.some(({ type }) => type === 'spread') ? undefined : evaluator.argsOf(call, frame);
    if (callee.kind === 'api') this.#ask(callee.name, call, frame, situation);
    else if (callee.kind === 'class' && call.isNew) this.construct(callee, args(), situation);
    else if (callee.kind === 'function' || callee.kind === 'either') this.call(callee, args(), situation);
  }

  #ask(api: string, call: CallExpr, frame: Frame, situation: Situation): void {
    const optionsAt = ASKS[api];
    if (optionsAt === undefined || (api === 'inject' && !situation.canInject)) return;
    const args = this.#evaluator.argsOf(call, frame);
    const [token = UNKNOWN] = args;
    // These also take objects, which need no binding.
    if (optionsAt > 1 && token.kind !== 'class' && !(token.kind === 'made' && token.name === 'token')) return;
    // `watch` takes its options in place of the selector, or after it.
    const options =
      args[api === 'this.watch' && args[1]?.kind !== 'function' && !args[2] ? 1 : optionsAt] ?? UNDEFINED;
    const option = (key: string) => this.#evaluator.property(options, key);
    const isOptional = api === 'inject' && mayBeSet(option('optional'));
    if (isOptional) this.#tested.add(tokenKey(token));
    const { via, isConditional, isGuarded, isLate, isAtOnce } = situation;
    this.#needs.push({
      via,
      isConditional,
      isGuarded,
      isAtOnce,
      token,
      name: option('name'),
      place: call,
      hasArgs: mayBeSet(option('args')),
      hasTag: !isUndefined(option('tag')),
      isSync: api !== 'scope.getAsync',
      isOptional,
      isLate: isLate || (api === 'scope.getAsync' && !call.isAwaited),
    });
  }
}

/** Whether a call, wherever it stands, asks for a token. */
export function isAsk(evaluator: Evaluator, call: CallExpr): boolean {
  if (call.callee.type !== 'member' || call.callee.object.type !== 'this')
    return isApi(evaluator.evaluate(call.callee), 'inject');
  if (!ASKS[`this.${String(methodName(call))}`]) return false;
  const node = call.file.classes.find(({ at, end }) => at <= call.at && call.at < end);
  if (!node || !evaluator.lineage({ kind: 'class', node, frame: evaluator.top }).isWatching) return false;
  return methodName(call) === 'get' || evaluator.argsOf(call)[0]?.kind === 'class';
}
