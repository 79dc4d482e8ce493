import { Command } from '../commands/command.js';
import { injectionScope } from '../di/frames.js';
import { isObject } from '../di/records.js';
import type { Scope } from '../di/scope.js';
import { ActivatedRoute } from '../router/tree/activated-route.js';
import type { BlocObserver } from '../state/bloc-observer.js';
import { ChangeNotifier } from '../state/change-notifier.js';
import { ValueNotifier } from '../state/value-notifier.js';
import {
  type Journal,
  KEPT,
  announce,
  getOrAdd,
  idOf,
  journalOf,
  pushBounded,
  setBounded,
  unscopedJournal,
} from './journal.js';
import { classNameOf, preview } from './preview.js';
import type { RecordedState } from './snapshot.js';

/** How many of a service's fields are searched for commands. */
const MAX_FIELDS = 100;

const histories = /* @__PURE__ */ new WeakMap<object, RecordedState[]>();
const followed = /* @__PURE__ */ new WeakSet<object>();
const homes = /* @__PURE__ */ new WeakMap<object, { journal: Journal; scope: string }>();
/** The event behind the change that a bloc is about to make. */
const events = /* @__PURE__ */ new WeakMap<object, string>();

const historyOf = (instance: object) => getOrAdd(histories, instance, () => []);

export const statesOf = (instance: object | undefined): readonly RecordedState[] =>
  (instance && histories.get(instance)) ?? [];

function record(history: RecordedState[], value: string, cause?: string): void {
  pushBounded(history, { time: performance.now(), value, ...(cause && { cause }) }, KEPT.states);
  announce();
}

/** Says where a cubit's late emits are to be listed. */
export function setHome(instance: object, scope: Scope): void {
  homes.set(instance, { journal: journalOf(scope), scope: scope.name });
}

/** The source holds the listener, and the listener only the source and text, so nothing lives longer for it. */
function subscribe(source: unknown, history: RecordedState[], field?: string): void {
  let last: string | undefined;
  const note = () => {
    const value = preview(source);
    if (value !== last) record(history, (last = value), field);
  };
  if (source instanceof Command) {
    // Not `results`: a listener there counts as a local error handler, and would change where errors go.
    Command.prototype.subscribe.call(source, note);
    source.isRunning.subscribe(note);
    return note();
  }
  const type = field
    ? undefined
    : [ValueNotifier, ChangeNotifier, ActivatedRoute].find((each) => source instanceof each);
  if (!type) return;
  (type.prototype as ValueNotifier<unknown>).subscribe.call(source, note);
  note();
}

/** Records the states of a notifier or command, and of the commands in an instance's public fields. */
export function followStates(instance: unknown): void {
  if (!isObject(instance) || followed.has(instance)) return;
  followed.add(instance);
  try {
    const history = historyOf(instance);
    subscribe(instance, history);
    if (Array.isArray(instance) || ArrayBuffer.isView(instance)) return;
    for (const key of Object.keys(instance).slice(0, MAX_FIELDS)) {
      const field: unknown = Reflect.getOwnPropertyDescriptor(instance, key)?.value;
      // Once only: a long-lived command would gain a listener for each short-lived service that holds it.
      if (!(field instanceof Command) || followed.has(field)) continue;
      followed.add(field);
      subscribe(field, history, key);
    }
  } catch {
    // A proxy that refuses to be looked at has no history.
  }
}

export const stateRecorder: BlocObserver = {
  onCreate(bloc) {
    const scope = injectionScope();
    if (scope) setHome(bloc, scope);
    record(historyOf(bloc), preview(bloc));
  },
  onTransition: (bloc, { event }) => void events.set(bloc, preview(event)),
  onChange(bloc, { next }) {
    record(historyOf(bloc), preview(next), events.get(bloc));
    events.delete(bloc);
  },
  onClose: announce,
  onEmitAfterClose(bloc, state) {
    const { journal = unscopedJournal, scope } = homes.get(bloc) ?? {};
    const count = (journal.lateEmits.get(idOf(bloc))?.count ?? 0) + 1;
    const emit = { label: classNameOf(bloc), ...(scope && { scope }), count, value: preview(state) };
    setBounded(journal.lateEmits, idOf(bloc), emit, KEPT.incidents);
    announce();
  },
};
