import type { App } from '../model/app.js';
import { type BindingList, BindingReader, type KnownBinding, inEnv } from './bindings.js';
import { canDecline, namesOf } from '../model/catalogue.js';
import type { Evaluator } from '../model/evaluator.js';
import { type Asker, routeAskers, routerAskers } from './askers.js';
import { addBoundElsewhere } from './elsewhere.js';
import type { Doubt } from '../problems.js';
import { type RouteSource, routesIn, withLoaded } from './route-sources.js';
import { type CallExpr, type Expr, type Place, methodName } from '../reading/summary.js';
import {
  type Value,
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

const ROOT = Symbol('root');
const MAKERS = ['createRouter', 'Router', 'hydrate'];
const REQUEST: Value = { kind: 'global', name: 'Request' };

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
  /** The roots that are sure to refuse a second binding of a token. */
  readonly strictRoots: KnownScope[] = [];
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
  readonly #routers = new Map<CallExpr, KnownScope>();
  /** Where routes can be added: by a route's name, path or object. */
  readonly #positions = new Map<unknown, Position[]>();
  #hasGeneratedRoutes = false;

  /** `withGenerated` has the annotated routes in the tree even if these files do not take them. */
  constructor(app: App, { withGenerated = false } = {}) {
    this.#app = app;
    const evaluator = (this.#evaluator = app.evaluator);
    this.#reader = new BindingReader(app);
    for (const { call, callee } of app.calls) {
      if (MAKERS.some((name) => isApi(callee, name))) this.#addRouter(call, []);
      else if (isApi(callee, 'createHandler')) this.#addRouter(call, [this.#reader.provided(REQUEST)]);
    }
    for (const { routes, bindings } of app.files.flatMap(({ shells }) => shells)) {
      const list = bindings ? this.#reader.read(evaluator.evaluate(bindings), bindings) : { bindings: [] };
      this.#addRoot(list, 'unknown', true, evaluator.evaluate(routes), routes);
    }
    for (const { call, callee } of app.calls) {
      const isAnother = callee.kind === 'function' || callee.kind === 'foreign';
      if (methodName(call) === 'addRoutes' && !isAnother) this.#addLater(call);
    }
    if (withGenerated && !this.#hasGeneratedRoutes) this.#addGeneratedRoutes();
    addBoundElsewhere(app, this.#reader, this.#readLists, this.elsewhere);
  }

  /** What links may lead to. A `'*'` beside other routes is their not-found page: with it, no link could be wrong. */
  static pathsOf(trees: readonly RouteTree[]): string[] {
    const paths = [...new Set(trees.flatMap((tree) => [...tree.#paths]))];
    const catchAlls = new Set(trees.flatMap((tree) => [...tree.#catchAlls]));
    const isAlone = (catchAll: string) => !paths.some((path) => path.startsWith(catchAll.slice(0, -1)));
    return [...paths, ...[...catchAlls].filter(isAlone)].sort();
  }

  /** Routes that no router is seen to take still have paths, and singletons that can be checked. */
  #addGeneratedRoutes(): void {
    const place = this.#app.catalogue.routes[0]?.owner.node;
    const routes = { kind: 'generated', name: 'routes', group: undefined } as const;
    if (place) this.#addRoot({ bindings: [], unreadable: place }, 'unknown', true, routes, place);
  }

  /** Follows `router.addRoutes(routes, { parent })` to its place in the tree, if that can be told. */
  #addLater(call: CallExpr): void {
    const evaluator = this.#evaluator;
    const [routes = UNDEFINED, options = UNDEFINED] = evaluator.argsOf(call);
    const parent = evaluator.property(options, 'parent');
    const router = call.callee.type === 'member' ? evaluator.evaluate(call.callee.object) : UNKNOWN;
    const isInjected =
      router.kind === 'made' && router.name === 'inject' && isApi(router.args[0] ?? UNKNOWN, 'Router');
    const key = isUndefined(parent) ? ROOT : parent.kind === 'object' ? parent.node : textOf(parent);
    const [position, rival] = (this.#positions.get(key) ?? []).filter(
      ({ root }) => isInjected || (router.kind === 'made' && root === this.#routers.get(router.node)),
    );
    // They may be removed again, so they clash with no other route.
    if (position && !rival)
      this.#addRoutes(routes, call, { ...position, optional: [...position.optional, call] });
    else if (isUndefined(parent))
      this.#addRoot({ bindings: [], unreadable: call }, 'unknown', true, routes, call);
    else {
      this.#hasGeneratedRoutes ||= evaluator.items(routes).some(({ value }) => value.kind === 'generated');
      this.#giveUp(call, '/');
    }
  }

  #notePosition(position: Position, ...keys: unknown[]): void {
    for (const key of new Set(keys)) {
      if (key !== undefined) this.#positions.set(key, [...(this.#positions.get(key) ?? []), position]);
    }
  }

  #addRouter(call: CallExpr, provided: BindingList['bindings']): void {
    const [options = UNDEFINED] = this.#evaluator.argsOf(call);
    const option = (key: string) => this.#evaluator.property(options, key);
    const list = this.#bindingsOf(options, call, { bindings: provided });
    const isNested = mayBeSet(option('parent')) || mayBeSet(option('locator'));
    const env = mayBeSet(option('locator')) ? 'unknown' : this.#envOf(option('env'), isNested);
    if (mayBeSet(option('mapBinding'))) list.unreadable ??= call;
    const root = this.#addRoot(list, env, isNested, option('routes'), call);
    this.#routers.set(call, root);
    if (!isNested && !list.unreadable && !mayBeSet(option('ifPresent'))) this.strictRoots.push(root);
    this.askers.push(...routerAskers(this.#app, options, root));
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
    this.#notePosition(position, ROOT);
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

    this.askers.push(...routeAskers(this.#app, parts, component, scope));

    const decliners = parts.some((part) => canDecline(evaluator, part))
      ? [...outer.decliners, scope]
      : outer.decliners;
    const inner = { ...outer, scope, path, decliners, ancestors: [...outer.ancestors, place] };
    this.#notePosition(inner, name, path, place);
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
}
