import { advice } from '../di/development.js';
import { attempt, fail } from '../di/errors.js';
import { isInstance, peek } from '../di/probe.js';
import { labelOf } from '../di/token.js';
import { blocFeed } from './bloc-feed.js';
import type { Transition } from './bloc-observer.js';
import { Cubit, type CubitHooks, type CubitOptions } from './cubit.js';
import { type Emitter, HandlerRun } from './handler-run.js';
import { ownHooks } from './own-hooks.js';
import { type EventTransformer, concurrent } from './transformers.js';

declare module '../di/errors.js' {
  interface ErrorCodes {
    'missing-handler': true;
    'duplicate-handler': true;
    'handler-finished': true;
  }
}

/** The strings that name events of this type. */
export type TagOf<Event> = Event extends string
  ? Event
  : Event extends { type: infer Tag extends string }
    ? Tag
    : never;

/** What picks events for a handler: their class, their `type` field, or the event itself if it is a string. */
export type EventType<Event> = (abstract new (...args: never) => Event) | TagOf<Event>;

/** The events of this type that a string names. */
export type Tagged<Event, Tag> = Event extends unknown ? (Tag extends TagOf<Event> ? Event : never) : never;

/** The events that an {@link EventType} picks. */
export type EventOf<Event, Type> = Type extends abstract new (...args: never) => infer Instance
  ? Instance
  : Tagged<Event, Type>;

/** Options of `Bloc.on`. */
export interface HandlerOptions<Event> {
  /** When the handler runs. Defaults to the bloc's `transformer` option. */
  transformer?: EventTransformer<Event>;
}

/** Options of a bloc. */
export interface BlocOptions<Event, State> extends CubitOptions<State> {
  /** For handlers that have none of their own. Defaults to `Bloc.defaultTransformer`. */
  transformer?: EventTransformer<Event>;
}

/** Methods by which a bloc hears of itself, before any observer. Define them without `override`. */
export interface BlocHooks<Event, State> extends CubitHooks<State> {
  /** An event was added, whatever its transformer then does with it. */
  onEvent?(event: Event): unknown;
  /** A handler is about to change the state. `onChange` follows. */
  onTransition?(transition: Transition<Event, State>): unknown;
  /** A handler has finished, was cancelled, or has failed with `error`. */
  onDone?(event: Event, error?: unknown): unknown;
}

interface Registration {
  readonly types: readonly unknown[];
  readonly receive: (event: unknown) => void;
}

const tagOf = (event: unknown): unknown => peek(event, 'type') ?? event;

const matches = (event: unknown, type: unknown) =>
  typeof type === 'function' ? isInstance(event, type as new () => unknown) : tagOf(event) === type;

/** A cubit whose state is changed by handlers of events. */
export class Bloc<Event, State> extends Cubit<State> {
  /** The transformer of blocs made from now on, where neither they nor a handler name one. */
  static defaultTransformer: EventTransformer<unknown> = /* @__PURE__ */ concurrent();

  #hooks = this[ownHooks]();
  #transformer: EventTransformer<Event>;
  #equals: (previous: State, next: State) => boolean;
  #registrations: Registration[] = [];
  #runs = new Set<HandlerRun<State>>();
  #queue: [Event, Registration[]][] = [];

  constructor(initial: State, options: BlocOptions<Event, State> = {}) {
    super(initial, options);
    this.#equals = options.equals ?? Object.is;
    this.#transformer = options.transformer ?? (Bloc.defaultTransformer as EventTransformer<Event>);
    this.#hooks.adopt('onEvent');
    this.#hooks.adopt('onTransition');
    this.#hooks.adopt('onDone', 2);
  }

  /**
   * Gives an event to every handler that matches it: at once, or after the one now being given out.
   * Throws `missing-handler` if none matches. After `close` it does nothing.
   */
  add(event: Event): void {
    if (this.isClosed || this.#hooks.intercepts()) return;
    const matching = this.#registrations.filter(({ types }) => types.some((type) => matches(event, type)));
    if (!matching.length) {
      const tag = tagOf(event);
      const label = typeof tag === 'string' ? `'${tag}'` : labelOf(peek(tag, 'constructor') ?? tag);
      fail(
        'missing-handler',
        `${labelOf(this.constructor)} has no handler for ${label}.`,
        advice(`Call this.on(${label}, handler) in its constructor.`),
      );
    }
    if (this.#queue.push([event, matching]) > 1) return;
    for (const [next, registrations] of this.#queue) this.#deliver(next, registrations);
    this.#queue = [];
  }

  /**
   * Sets the handler of one type of event, or of several that share a transformer. A class matches its subclasses
   * too.
   */
  on<const Type extends EventType<Event>>(
    type: Type | readonly Type[],
    handler: (event: EventOf<Event, Type>, emit: Emitter<State>) => unknown,
    { transformer = this.#transformer as never }: HandlerOptions<EventOf<Event, Type>> = {},
  ): void {
    const types: unknown[] = [type].flat();
    this.#checkHandler(types, handler);
    const signalOf = () => this.signal;
    const receive =
      typeof transformer === 'function' &&
      transformer({
        start: (event, onEnd) => this.#start(event, (emit) => handler(event, emit), onEnd),
        get signal() {
          return signalOf();
        },
      });
    // The factories take no event, so one that was passed uncalled has returned a transformer, not a receiver.
    if (typeof receive !== 'function' || !transformer.length) {
      fail(
        'invalid-argument',
        'The transformer is not one.' + advice(' Call its factory: { transformer: restartable() }.'),
      );
    }
    this.#registrations.push({ types, receive: receive as Registration['receive'] });
  }

  /** Also cancels the running handlers and drops the waiting events. */
  override close(): void {
    super.close();
    for (const run of this.#runs) run.cancel();
  }

  #checkHandler(types: unknown[], handler: unknown): void {
    const name = labelOf(this.constructor);
    if (
      typeof handler !== 'function' ||
      types.some((type) => !['function', 'string'].includes(typeof type))
    ) {
      fail('invalid-argument', `on() of ${name} takes an event class or type string, then a function.`);
    }
    const taken = types.find((type) => this.#registrations.some((each) => each.types.includes(type)));
    if (taken)
      fail(
        'duplicate-handler',
        `${name} has a handler for ${labelOf(taken)} already.` + advice(' Keep one.'),
      );
  }

  #deliver(event: Event, registrations: Registration[]): void {
    if (this.isClosed) return;
    this.#hooks.call('onEvent', event);
    blocFeed.emit?.('onEvent', this, event);
    for (const { receive } of registrations) {
      if (this.isClosed) return;
      attempt(
        () => receive(event),
        (error) => this.addError(error),
      );
    }
  }

  #start(event: unknown, handler: (emit: Emitter<State>) => unknown, onEnd?: () => void): () => void {
    const apply = (next: State) => {
      if (!this.isClosed && !this.#equals(this.state, next)) {
        const transition = { previous: this.state, event, next };
        this.#hooks.call('onTransition', transition);
        blocFeed.emit?.('onTransition', this, transition);
      }
      this.emit(next);
    };
    const run = new HandlerRun(this, apply, (error) => {
      if (this.#runs.delete(run)) this.#hooks.call('onDone', event, error);
      onEnd?.();
    });
    if (this.isClosed) run.cancel();
    else {
      this.#runs.add(run);
      run.start(handler);
    }
    return () => run.cancel();
  }
}
