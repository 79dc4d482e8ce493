import { attempt, fail } from '../di/errors.js';
import { labelOf } from '../di/token.js';
import { blocFeed } from './bloc-feed.js';
import { Cubit } from './cubit.js';
import { type Emitter, HandlerRun } from './handler-run.js';
import { type EventTransformer, concurrent } from './transformers.js';
import type { EqualsOption } from './watchable.js';

declare module '../di/errors.js' {
  interface ErrorCodes {
    'missing-handler': true;
    'duplicate-handler': true;
    'handler-finished': true;
  }
}

type TagOf<Event> = Event extends string
  ? Event
  : Event extends { type: infer Tag extends string }
    ? Tag
    : never;

/** What picks events for a handler: their class, their `type` field, or the event itself if it is a string. */
export type EventType<Event> = (abstract new (...args: never) => Event) | TagOf<Event>;

type Tagged<Event, Tag> = Event extends unknown ? (Tag extends TagOf<Event> ? Event : never) : never;

/** The events that an {@link EventType} picks. */
export type EventOf<Event, Type> = Type extends abstract new (...args: never) => infer Instance
  ? Instance
  : Tagged<Event, Type>;

/** Options of `Bloc.on`. */
export interface HandlerOptions<Event> {
  /** When the handler runs. Defaults to `concurrent()`. */
  transformer?: EventTransformer<Event>;
}

interface Registration {
  readonly types: readonly unknown[];
  readonly receive: (event: unknown) => void;
}

const tagOf = (event: unknown): unknown => (event as { type?: unknown } | undefined)?.type ?? event;

const matches = (event: unknown, type: unknown) =>
  typeof type === 'function' ? event instanceof type : tagOf(event) === type;

/** A cubit whose state is changed by handlers of events. */
export class Bloc<Event, State> extends Cubit<State> {
  #equals: (previous: State, next: State) => boolean;
  #registrations: Registration[] = [];
  #runs = new Set<HandlerRun<State>>();
  #queue: [Event, Registration[]][] = [];

  constructor(initial: State, options: EqualsOption<State> = {}) {
    super(initial, options);
    this.#equals = options.equals ?? Object.is;
  }

  /**
   * Gives an event to every handler that matches it: at once, or after the one now being given out.
   * Throws `missing-handler` if none matches. After `close` it does nothing.
   */
  add(event: Event): void {
    if (this.isClosed) return;
    const matching = this.#registrations.filter(({ types }) => types.some((type) => matches(event, type)));
    if (!matching.length) {
      const tag = tagOf(event);
      const label = typeof tag === 'string' ? `'${tag}'` : labelOf(tag?.constructor ?? tag);
      fail(
        'missing-handler',
        `${labelOf(this.constructor)} has no handler for ${label}.`,
        `Call this.on(${label}, handler) in its constructor.`,
      );
    }
    if (this.#queue.push([event, matching]) > 1) return;
    for (const [next, registrations] of this.#queue) this.#deliver(next, registrations);
    this.#queue = [];
  }

  /** Sets the handler of one type of event, or of several that share a transformer. */
  on<const Type extends EventType<Event>>(
    type: Type | readonly Type[],
    handler: (event: EventOf<Event, Type>, emit: Emitter<State>) => unknown,
    { transformer = concurrent() }: HandlerOptions<EventOf<Event, Type>> = {},
  ): void {
    const types: unknown[] = [type].flat();
    this.#checkHandler(types, handler);
    const signalOf = () => this.signal;
    const receive = transformer({
      start: (event, onEnd) => this.#start(event, (emit) => handler(event, emit), onEnd),
      get signal() {
        return signalOf();
      },
    });
    // The factories take no event, so one that was passed uncalled has returned a transformer, not a receiver.
    if (typeof receive !== 'function' || !transformer.length) {
      fail(
        'invalid-argument',
        'The transformer is not one. Call its factory: { transformer: restartable() }.',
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
    if (taken) fail('duplicate-handler', `${name} has a handler for ${labelOf(taken)} already. Keep one.`);
  }

  #deliver(event: Event, registrations: Registration[]): void {
    if (!this.isClosed) blocFeed.emit?.('onEvent', this, event);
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
      if (blocFeed.emit && !this.isClosed && !this.#equals(this.state, next)) {
        blocFeed.emit('onTransition', this, { previous: this.state, event, next });
      }
      this.emit(next);
    };
    const run = new HandlerRun(this, apply, () => {
      this.#runs.delete(run);
      onEnd?.();
    });
    this.#runs.add(run);
    if (this.isClosed) run.cancel();
    else run.start(handler);
    return () => run.cancel();
  }
}
