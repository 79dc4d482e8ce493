import { type InspectionEvent, type InspectionSubject, inspect, inspectBindings } from '../di/inspect.js';
import { isClaimed } from '../di/claims.js';
import { isObject } from '../di/records.js';
import type { Scope } from '../di/scope.js';
import { Router } from '../router/router.js';
import { blocScopes, openBlocs } from '../state/bloc-feed.js';
import { observeBlocs } from '../state/bloc-observer.js';
import type { Cubit } from '../state/cubit.js';
import { noteInjection } from './injections.js';
import { announce, getOrAdd } from './journal.js';
import { exempt, expectToGo, noteDisposed, noteDisposing, suspectAll } from './leak-watch.js';
import { beginPhase, endPhase, followRouter } from './navigation-log.js';
import { classNameOf } from './preview.js';
import { followStates, setHome, stateRecorder } from './state-history.js';

/** A long-lived scope's list is swept as it grows, even if nobody looks at it. */
const SWEEP_EVERY = 256;

/** The open cubits that were made in each scope, bound or not. */
const blocsByScope = /* @__PURE__ */ new WeakMap<Scope, Set<WeakRef<Cubit<unknown>>>>();
const adopted = /* @__PURE__ */ new WeakSet<object>();

function noteBloc(bloc: Cubit<unknown>): void {
  const scope = blocScopes.get(bloc);
  if (!scope) return;
  const { size } = getOrAdd(blocsByScope, scope, () => new Set()).add(new WeakRef(bloc));
  if (size % SWEEP_EVERY === 0) openBlocsIn(scope);
}

/** Also drops those that have closed or been collected. */
export function openBlocsIn(scope: Scope): Cubit<unknown>[] {
  const refs = blocsByScope.get(scope);
  return [...(refs ?? [])].flatMap((ref) => {
    const bloc = ref.deref();
    // A closed cubit is taken off `blocScopes`. Unlike `isClosed`, that is no getter that a subclass can replace.
    if (bloc && blocScopes.has(bloc)) return bloc;
    refs?.delete(ref);
    return [];
  });
}

/** Starts following an instance: when it is made or, if that was before recording began, when it is first seen. */
export function adopt({ instance, scope, binding, label }: InspectionSubject): void {
  if (!isObject(instance) || adopted.has(instance)) return;
  adopted.add(instance);
  followStates(instance);
  if (binding?.token === Router && instance instanceof Router) followRouter(instance as Router<string>);
  // Whoever gave the scope a value holds it too.
  if (binding?.kind === 'value' || instance === scope) return exempt(instance);
  setHome(instance, scope);
  expectToGo(instance, scope, { kind: 'instance', label });
}

function hear(event: InspectionEvent): void {
  switch (event.type) {
    case 'injected':
      if (event.by && noteInjection(event.subject, event.by)) announce();
      return;
    case 'opened':
      beginPhase(event.scope);
      break;
    case 'closing':
      beginPhase(event.scope);
      for (const { subject } of inspectBindings(event.scope)) if (subject) adopt(subject);
      break;
    case 'closed':
      endPhase(event.scope);
      for (const bloc of openBlocsIn(event.scope)) {
        if (!isClaimed(bloc)) expectToGo(bloc, event.scope, { kind: 'unclosed', label: classNameOf(bloc) });
      }
      suspectAll(event.scope);
      break;
    case 'made':
      adopt(event.subject);
      break;
    case 'disposing':
      noteDisposing(event.subject);
      break;
    case 'disposed':
      noteDisposed(event.subject);
  }
  announce();
}

/** Records what every scope, router and cubit does from now on, so that an inspector added later has a history. */
export function startRecording(): void {
  for (const ref of openBlocs) {
    const bloc = ref.deref();
    if (bloc) noteBloc(bloc);
  }
  inspect(hear);
  observeBlocs(stateRecorder, { scope: null });
  observeBlocs({ onCreate: noteBloc }, { scope: null });
}
