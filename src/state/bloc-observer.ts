import { type Reporter, attempt } from '../di/errors.js';
import { requestOf } from '../di/records.js';
import type { Scope } from '../di/scope.js';
import { blocFeed, blocScopes } from './bloc-feed.js';
import type { Cubit } from './cubit.js';
import { type ScopeOption, endWith, ownerOf } from './lifetime.js';

/** A change of state. */
export interface Change<State = unknown> {
  readonly previous: State;
  readonly next: State;
}

/** A change of a bloc's state, with the event that led to it. */
export interface Transition<Event = unknown, State = unknown> extends Change<State> {
  readonly event: Event;
}

/** Hears what every cubit and bloc does. Each method is optional, and one that throws stops nothing. */
export interface BlocObserver {
  /** Called from the base constructor: the state is set, the subclass's fields are not. */
  onCreate?(bloc: Cubit<unknown>): void;
  /** An event was added, whatever its transformer then does with it. */
  onEvent?(bloc: Cubit<unknown>, event: unknown): void;
  /** A handler is about to change the state. `onChange` follows. */
  onTransition?(bloc: Cubit<unknown>, transition: Transition): void;
  /** The state is about to change. */
  onChange?(bloc: Cubit<unknown>, change: Change): void;
  /** A handler failed, or `addError` was called. Return `true` to keep the error from being reported. */
  onError?(bloc: Cubit<unknown>, error: unknown): boolean | void;
  /** Called once, when it is first closed. */
  onClose?(bloc: Cubit<unknown>): void;
  /** A state came after `close` and was ignored. */
  onEmitAfterClose?(bloc: Cubit<unknown>, state: unknown): void;
}

type Methods = Record<string, ((bloc: object, detail: unknown) => unknown) | undefined>;

const entries = /* @__PURE__ */ new Set<{ observer: BlocObserver; report?: Reporter; request?: Scope }>();

/** On a server, what belongs to one request reaches only the blocs that this request is known to have made. */
export const isOutside = (request: Scope | undefined, bloc: object): boolean =>
  !!request && request !== requestOf(blocScopes.get(bloc));

function announce(method: keyof BlocObserver, bloc: object, detail: unknown): boolean {
  const answers: unknown[] = [];
  for (const { observer, report, request } of [...entries]) {
    if (isOutside(request, bloc)) continue;
    attempt(() => {
      answers.push((observer as Methods)[method]?.(bloc, detail));
      return answers.at(-1);
    }, report);
  }
  return answers.includes(true);
}

/** Adds an observer of all cubits and blocs, until its scope closes. Returns the function that removes it. */
export function observeBlocs(observer: BlocObserver, options?: ScopeOption): () => void {
  const scope = ownerOf(options);
  const entry = { observer, report: scope?.report, request: requestOf(scope) };
  entries.add(entry);
  blocFeed.emit = announce;
  return endWith(scope, 'bloc observer', () => {
    entries.delete(entry);
    if (!entries.size) blocFeed.emit = undefined;
  });
}
