import type { App } from '../model/app.js';
import { type BindingList, BindingReader, type KnownBinding, inEnv } from './bindings.js';
import { canDecline, namesOf, provisionsOf } from '../model/catalogue.js';
import type { Evaluator } from '../model/evaluator.js';
import { registeredBy } from '../model/listed.js';
import { type Need, NeedFinder } from './needs.js';
import type { Doubt } from '../problems.js';
import { type RouteSource, routesIn, withLoaded } from './route-sources.js';
import { type CallExpr, type Expr, type Place, methodName } from '../reading/summary.js';
import {
  type Value,
  CONTEXT,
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

/** The scope of a router or of one of its routes. */
export interface KnownScope {
  readonly name: string;
  readonly parent: KnownScope | undefined;
  readonly bindings: Map<unknown, KnownBinding[]>;
  /** The tokens that it lists only for other environments. */
  readonly inOtherEnv: Set<unknown>;
  readonly unreadable: Place | undefined;
  readonly env: readonly string[] | 'unknown';
  /** Its router hangs from a scope that may be another router's. */
  readonly isNested: boolean;
}

/** Code that a router runs, and the scope that it runs in. */
export interface Asker {
  readonly label: string;
  readonly scope: KnownScope;
  readonly needs: readonly Need[];
}

/** A route with no children. */
export interface Page {
  readonly path: string;
  readonly label: string;
  readonly place: Place;
  readonly root: KnownScope;
  /** The routes on the way to it that can decline a URL. */
  readonly decliners: readonly object[];
  /** The routes on the way to it that a condition may leave out of the table. */
  readonly optional: readonly object[];
}

interface Position extends Pick<Page, 'root' | 'decliners' | 'optional'> {
  readonly scope: KnownScope;
  /** `undefined` below a path that cannot be read. */
  readonly path: string | undefined;
  readonly ancestors: readonly unknown[];
}

const COLLECTORS = new Set<unknown>(['push', 'unshift', 'add', 'register']);
const IN_PARENT = ['canMatch', 'canActivate', 'enter'];
const IN_OWN = ['canDeactivate', 'hasUnsavedWork', 'onInit', 'onDispose', 'title', 'render'];

export const rootOf = (scope: KnownScope): KnownScope => (scope.parent ? rootOf(scope.parent) : scope);

export const lineage = (scope: KnownScope | undefined): KnownScope[] =>
  scope ? [scope, ...lineage(scope.parent)] : [];

function joinPaths(parent: string, path: string): string {
  const own = path.replace(/^\/+|\/$/g, '');
  return own ? `${parent === '/' ? '' : parent}${own.startsWith('{/') ? '' : '/'}${own}` : parent;
}

/** The app's routers and routes, with what each binds and asks for. */
export class RouteTree {
  readonly scopes: KnownScope[] = [];
  readonly askers: Asker[] = [];
  readonly pages: Page[] = [];
  /** Full path patterns, for typed links. */
  #paths = new Set<string>();
  #catchAlls = new Set<string>();
  readonly doubts: Doubt[] = [];
  /** What is bound in ways that no route table shows. It may be in any scope. */
  readonly elsewhere: BindingList = { bindings: [] };
  readonly #app: App;
  readonly #evaluator: Evaluator;
  readonly #reader: BindingReader;
  readonly #readLists = new Set<Expr>();
  #hasGeneratedRoutes = false;

  constructor(app: App) {
    this.#app = app;
    const evaluator = (this.#evaluator = app.evaluator);
    this.#reader = new BindingReader(app);
    for (const { call, callee } of app.calls) {
      if (isApi(callee, 'createRouter') || isApi(callee, 'Router')) this.#addRouter(call);
    }
    for (const { routes, bindings } of [...app.project.files.values()].flatMap(({ shells }) => shells)) {
      const list = bindings ? this.#reader.read(evaluator.evaluate(bindings), bindings) : { bindings: [] };
      this.#addRoot(list, 'unknown', true, evaluator.evaluate(routes), routes);
    }
    // Routes that no router is seen to take still have paths, and singletons that can be checked.
    const [stray] = this.#hasGeneratedRoutes ? [] : app.catalogue.routes;
    if (stray) {
      const routes = { kind: 'generated', name: 'routes', group: undefined } as const;
      this.#addRoot(
        { bindings: [], unreadable: stray.owner.node },
        'unknown',
        true,
        routes,
        stray.owner.node,
      );
    }
    this.#findOtherBindings();
  }

  #findOtherBindings(): void {
    const { evaluator, calls } = this.#app;
    const add = (expr: Expr) => this.#reader.read(evaluator.evaluate(expr), expr, this.elsewhere);
    for (const { bindingLists, classes } of this.#app.project.files.values()) {
      for (const expr of bindingLists) if (!this.#readLists.has(expr)) add(expr);
      for (const node of classes) {
        const provisions = provisionsOf(evaluator, { kind: 'class', node, frame: evaluator.top });
        if (
          provisions.some(({ options }) => options.kind === 'object' && evaluator.entry(options, 'keepAlive'))
        )
          add(node);
      }
    }
    for (const { call } of calls) {
      if (!COLLECTORS.has(methodName(call))) continue;
      registeredBy(evaluator, call).forEach(add);
      // A class that is put in a collection may be on its way to a scope.
      const items = evaluator.argsOf(call).flatMap((each) => evaluator.items(each));
      for (const { value } of items) if (value.kind === 'class') add(value.node);
    }
    for (const { call, callee } of calls) {
      if (callee.kind === 'api' && callee.name.startsWith('Bind.') && !this.#reader.listed.has(call))
        add(call);
    }
  }

  #addRouter(call: CallExpr): void {
    const [options = UNDEFINED] = this.#evaluator.argsOf(call);
    const option = (key: string) => this.#evaluator.property(options, key);
    const list = this.#bindingsOf(options, call, { bindings: [] });
    const isNested = mayBeSet(option('parent')) || mayBeSet(option('locator'));
    const env = mayBeSet(option('locator')) ? 'unknown' : this.#envOf(option('env'), isNested);
    if (mayBeSet(option('mapBinding'))) list.unreadable ??= call;
    const root = this.#addRoot(list, env, isNested, option('routes'), call);
    this.#addCalls('the router', 'canActivate', option('canActivate'), root);
  }

  #envOf(env: Value, isNested: boolean): KnownScope['env'] {
    const names = env.kind === 'generated' ? (this.#app.settings.env ?? []) : namesOf(this.#evaluator, env);
    return names && (names.length || !isNested) ? names : 'unknown';
  }

  #addRoot(
    list: BindingList,
    env: KnownScope['env'],
    isNested: boolean,
    routes: Value,
    place: Place,
  ): KnownScope {
    const root = this.#addScope(list, { name: 'root', parent: undefined, env, isNested });
    const position = { root, scope: root, path: '/', decliners: [], optional: [], ancestors: [] };
    this.#addRoutes(routes, place, position);
    return root;
  }

  #addScope(list: BindingList, traits: Pick<KnownScope, 'name' | 'parent' | 'env' | 'isNested'>): KnownScope {
    const scope: KnownScope = {
      ...traits,
      bindings: new Map(),
      inOtherEnv: new Set(),
      unreadable: list.unreadable,
    };
    for (const listed of list.bindings) {
      const key = tokenKey(listed.token);
      const binding = inEnv(listed, scope.env);
      if (binding) scope.bindings.set(key, [...(scope.bindings.get(key) ?? []), binding]);
      else scope.inOtherEnv.add(key);
      if (binding?.isKeptAlive && scope.parent) this.elsewhere.bindings.push(binding);
    }
    this.scopes.push(scope);
    return scope;
  }

  #bindingsOf(owner: Value, place: Place, list: BindingList): BindingList {
    const evaluator = this.#evaluator;
    const written =
      owner.kind === 'object'
        ? evaluator.entry(owner, 'bindings')?.expr
        : evaluator.findMember(owner, 'bindings', true)?.member.value;
    for (const expr of written?.type === 'function' ? written.returns : written ? [written] : [])
      this.#readLists.add(expr);
    return this.#reader.read(evaluator.property(owner, 'bindings'), written ?? place, list);
  }

  #addCalls(owner: string, field: string, functions: Value, scope: KnownScope): void {
    const finder = new NeedFinder(this.#app);
    const argument = /^on[A-Z]|^hasUnsaved/.test(field)
      ? SCOPE
      : /^can|^resolve/.test(field)
        ? CONTEXT
        : UNKNOWN;
    for (const { value, isCertain } of this.#evaluator.items(functions))
      finder.call(value, [argument], { isConditional: !isCertain });
    const [label, { needs }] = [`${field} of ${owner}`, finder];
    if (!needs.length) return;
    this.askers.push({ label, scope, needs });
    // It runs in the nearest scope that is open, so only what the root binds is sure to be there.
    if (field === 'canMatch' && scope.parent) {
      this.askers.push({
        label,
        scope: rootOf(scope),
        needs: needs.map((need) => ({ ...need, isConditional: true })),
      });
    }
  }

  /** Returns how many routes the table has, or may have. */
  #addRoutes(table: Value, place: Place, position: Position): number {
    const items = this.#evaluator.items(table);
    for (const { value, isCertain } of items) {
      const inner = isCertain ? position : { ...position, optional: [...position.optional, value] };
      this.#hasGeneratedRoutes ||= value.kind === 'generated';
      const routes = routesIn(this.#app, this.#reader, value);
      for (const route of routes ?? []) this.#addRoute(route, inner);
      if (!routes) this.#giveUp((value.kind === 'unknown' && value.place) || place, position.path);
    }
    return items.length;
  }

  /** What links may lead to. A `'*'` beside other routes is their not-found page: with it, no link could be wrong. */
  get paths(): string[] {
    const paths = [...this.#paths];
    const isAlone = (catchAll: string) => !paths.some((path) => path.startsWith(catchAll.slice(0, -1)));
    return [...paths, ...[...this.#catchAlls].filter(isAlone)].sort();
  }

  #giveUp(place: Place, path: string | undefined): void {
    if (!this.doubts.some((each) => each.place.file === place.file && each.place.at === place.at)) {
      this.doubts.push({ place, reason: 'These routes cannot be read.' });
    }
    if (path) this.#paths.add(path).add(joinPaths(path, '*'));
  }

  #addRoute(source: RouteSource, outer: Position): void {
    const evaluator = this.#evaluator;
    const { place } = source;
    // A table that contains itself has no end.
    if (outer.ancestors.includes(place)) return this.#giveUp(place, outer.path);
    const { parts, tables, ...found } = withLoaded(this.#app, source);
    const component = source.component ?? found.component;
    const field = (key: string) =>
      parts.map((part) => evaluator.property(part, key)).filter((each) => !isUndefined(each));

    const [written = UNDEFINED] = ['path', 'pattern']
      .map((key) => evaluator.property(parts[0] ?? UNDEFINED, key))
      .filter((each) => !isUndefined(each));
    const own = isUndefined(written) ? '' : textOf(written);
    const path = own === undefined || outer.path === undefined ? undefined : joinPaths(outer.path, own);
    if (own === undefined) this.#giveUp(place, outer.path);

    const list = source.group ?? { bindings: [] };
    for (const part of parts) this.#bindingsOf(part, place, list);
    // The class behind a tag name that is defined out of sight may have bindings too.
    if (component.kind === 'literal' && component.value) list.unreadable ??= place;
    else if (component.kind !== 'foreign') this.#bindingsOf(component, place, list);
    const name = textOf(field('name')[0]) ?? path ?? 'a route';
    const scope = this.#addScope(list, { ...outer.scope, name, parent: outer.scope });

    for (const key of IN_PARENT) for (const each of field(key)) this.#addCalls(name, key, each, outer.scope);
    for (const key of IN_OWN) for (const each of field(key)) this.#addCalls(name, key, each, scope);
    for (const each of field('resolve').flatMap((all) => this.#valuesOf(all)))
      this.#addCalls(name, 'resolve', each, scope);
    for (const view of [component, ...field('outlets').flatMap((all) => this.#valuesOf(all))]) {
      if (view.kind !== 'class') continue;
      const { needs } = new NeedFinder(this.#app).component(view);
      this.askers.push({ label: labelOf(view), scope, needs });
    }

    const decliners = parts.some((part) => canDecline(evaluator, part))
      ? [...outer.decliners, scope]
      : outer.decliners;
    const inner = { ...outer, scope, path, decliners, ancestors: [...outer.ancestors, place] };
    const fromClass = component.kind === 'literal' ? [] : [evaluator.property(component, 'routes')];
    const counts = [...field('children'), ...tables, ...fromClass].map((table) =>
      this.#addRoutes(table, place, inner),
    );
    for (const child of source.children ?? []) this.#addRoute(child, inner);
    if (path === undefined) return;
    const isPage = !source.children?.length && !counts.some(Boolean);
    if (own === '*' || own === '/*') this.#catchAlls.add(path);
    else if (isPage || !isUndefined(written)) this.#paths.add(path);
    if (!isPage) return;
    const label = component.kind === 'class' ? labelOf(component) : 'a route';
    this.pages.push({ path, label, place, root: outer.root, decliners, optional: outer.optional });
  }

  #valuesOf(record: Value): Value[] {
    if (record.kind !== 'object') return [];
    return record.node.entries.map(({ value }) => this.#evaluator.evaluate(value, record.frame));
  }
}
