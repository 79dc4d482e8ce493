import type { BindingKind } from '../di/binding.js';
import type { BindingSnapshot } from '../di/inspect.js';
import type { RouteStatus } from '../router/tree/entry.js';
import type { NavigationResult, NavigationStep, NavigationTrigger } from '../router/navigation/navigation.js';

/**
 * All that the inspector knows, as plain data: what its export button saves. Times are milliseconds of
 * `performance.now()`, and values are text.
 */
export interface InspectorSnapshot {
  /** Raised when a field is removed or changes its meaning. */
  readonly version: 1;
  /** When it was taken. */
  readonly time: number;
  /** Parents before their children. */
  readonly scopes: readonly InspectedScope[];
  readonly injections: readonly Injection[];
  /** Oldest first. */
  readonly navigations: readonly InspectedNavigation[];
  readonly leaks: Leaks;
}

/** A scope that has not finished closing. */
export interface InspectedScope {
  readonly id: string;
  readonly parent?: string;
  readonly name: string;
  /** The full path pattern, if it is a route's. */
  readonly route?: string;
  readonly status: RouteStatus;
  readonly bindings: readonly InspectedBinding[];
  /** What its route's own resolvers gave, if it has any. */
  readonly data?: readonly InspectedData[];
  /** How often they have given new data since the route was entered, if ever. */
  readonly reloads?: number;
}

/** The value of one resolver. */
export interface InspectedData {
  readonly key: string;
  /** Only for a `deferred` value. */
  readonly status?: 'waiting' | 'data' | 'error';
  /** The value, or the error. */
  readonly value?: string;
}

/** A binding, or a cubit that was made in a scope and is not a binding's one instance. */
export interface InspectedBinding {
  readonly id: string;
  /** What injections call it. The same for all scopes that list one `shared` or `keepAlive` instance. */
  readonly node: string;
  readonly label: string;
  /** `owned` is a cubit from a factory or given to `scope.own`; `unbound` is one that no scope will close. */
  readonly kind: BindingKind | 'owned' | 'unbound';
  readonly async: boolean;
  readonly state: BindingSnapshot['state'];
  /** For an alias, the token that it stands for. */
  readonly aliasOf?: string;
  /** The name of the scope whose binding it hides. */
  readonly shadows?: string;
  /** The names of the scopes that hide it. */
  readonly shadowedIn: readonly string[];
  /** Its value or state, or the error that it failed with. */
  readonly value?: string;
  /** Oldest first. */
  readonly states: readonly RecordedState[];
}

/** One state of a cubit, bloc, command or notifier. */
export interface RecordedState {
  readonly time: number;
  readonly value: string;
  /** The bloc's event, or the field that holds the command. */
  readonly cause?: string;
}

/** A binding, page, guard or hook at one end of an injection. */
export interface InjectionEnd {
  readonly node: string;
  readonly label: string;
  /** The name of its scope. */
  readonly scope: string;
}

/** `by` has asked for `of`. */
export interface Injection {
  readonly by: InjectionEnd;
  readonly of: InjectionEnd;
}

/** A navigation of the router or of one nested in it, or the closing of routes outside any navigation. */
export interface InspectedNavigation {
  readonly id: number;
  readonly trigger: NavigationTrigger | 'evict';
  readonly nested: boolean;
  readonly from?: string;
  /** The URL that was asked for, then each that it was redirected to. */
  readonly urls: string[];
  readonly start: number;
  end?: number;
  status: NavigationResult['status'] | 'running';
  /** Why it did not complete. */
  reason?: string;
  /** It ended on a `notFound` view. */
  notFound?: boolean;
  /** Present if it is a hot update, whose `trigger` is `reload`. */
  readonly update?: InspectedUpdate;
  readonly bars: TimelineBar[];
}

/** What a hot update replaced, and what it kept. Routes go by the names of their scopes. */
export interface InspectedUpdate {
  /** The edited files, from Vite's root. */
  readonly files: readonly string[];
  /** The routes that drew a new element in the scope that they had, and the tags of elements outside any route. */
  readonly redrawn: readonly string[];
  /** The routes that were entered afresh. */
  readonly entered: readonly string[];
  /** The root's bindings that were made afresh. */
  readonly rebound: readonly string[];
  /** The scopes that stayed, with the cubits that did. */
  readonly kept: readonly { readonly scope: string; readonly cubits: readonly string[] }[];
  /** The cubits that handed their state on. */
  readonly carried: readonly string[];
  /** Those that could not, each with the reason. */
  readonly dropped: readonly string[];
}

/** A step of a navigation, work that it started without waiting, or the opening or closing of a route's scope. */
export interface TimelineBar {
  /** `push` and `pop` are a scope's opening and closing, which the panel calls `open` and `close`. */
  readonly name: NavigationStep['name'] | 'push' | 'pop' | 'rollback' | 'deferred' | 'prefetch';
  readonly route: string;
  /** For a route that has its parent's pattern. */
  readonly kind?: 'index' | 'pathless' | 'not found';
  /** The resolver's. */
  readonly key?: string;
  /** The resolver runs again, for a route that stays. */
  readonly reload?: boolean;
  readonly start: number;
  end?: number;
  outcome?: 'refused' | 'redirected' | 'threw' | 'not found' | 'cancelled';
  /** The redirect's target, the error, or a refusal other than `false`. */
  detail?: string;
}

/** What has outlived its scope, or was slow to close. */
export interface Leaks {
  readonly reachable: readonly Reachable[];
  readonly slowDisposers: readonly SlowDisposer[];
  readonly lateEmits: readonly LateEmit[];
}

/** An object that the browser has not collected well after its scope closed. */
export interface Reachable {
  readonly id: number;
  readonly label: string;
  /** `unclosed` is a cubit that no scope owned, so that nothing has closed it. */
  readonly kind: 'instance' | 'page' | 'unclosed';
  readonly scope: string;
  readonly closedAt: number;
  /** The browser has collected garbage since. Until it has, this is only a suspicion. */
  readonly survivedCollection: boolean;
}

/** A disposer that took long, or is taking long. */
export interface SlowDisposer {
  readonly label: string;
  readonly scope: string;
  readonly duration: number;
  readonly finished: boolean;
}

/** The states that a closed cubit or bloc was given, and ignored. */
export interface LateEmit {
  readonly label: string;
  readonly scope?: string;
  readonly count: number;
  /** The last of them. */
  readonly value: string;
}
