import { fail } from '../di/errors.js';

/** What a transformer is given to work with. */
export interface TransformerContext<Event> {
  /**
   * Runs the handler for an event. `onEnd` is called once, when it has finished, failed or been cancelled:
   * before `start` returns, if the handler is synchronous. Returns the function that cancels it.
   */
  readonly start: (event: Event, onEnd?: () => void) => () => void;
  /** Aborted when the bloc closes. */
  readonly signal: AbortSignal;
}

/** Decides when a handler runs. It is called once for each `on`, and returns what receives the events. */
export type EventTransformer<Event> = (context: TransformerContext<Event>) => (event: Event) => void;

/** Runs the handler for each event at once, side by side. The default, unless a bloc names another. */
export function concurrent<Event>(): EventTransformer<Event> {
  return ({ start }) =>
    (event) =>
      void start(event);
}

/** Runs the handler for one event at a time, in the order they were added. */
export function sequential<Event>(): EventTransformer<Event> {
  return ({ start }) => {
    const waiting: Event[] = [];
    let isBusy = false;
    let isDraining = false;
    // A loop, since recursion over a long queue of synchronous handlers would overflow the stack.
    const drain = () => {
      if (isDraining) return;
      isDraining = true;
      while (!isBusy && waiting.length) {
        isBusy = true;
        start(waiting.shift() as Event, () => {
          isBusy = false;
          drain();
        });
      }
      isDraining = false;
    };
    return (event) => {
      waiting.push(event);
      drain();
    };
  };
}

/** Ignores events while the handler is running. */
export function droppable<Event>(): EventTransformer<Event> {
  return ({ start }) => {
    let isBusy = false;
    return (event) => {
      if (isBusy) return;
      isBusy = true;
      start(event, () => (isBusy = false));
    };
  };
}

/** Cancels the running handler when a new event comes. */
export function restartable<Event>(): EventTransformer<Event> {
  return ({ start }) => {
    let cancel: (() => void) | undefined;
    return (event) => {
      cancel?.();
      cancel = start(event);
    };
  };
}

/** Waits until no event has come for `delay` milliseconds, then passes the last one on to `next`. */
export function debounce<Event>(
  delay: number,
  next: EventTransformer<Event> = restartable(),
): EventTransformer<Event> {
  if (!(delay >= 0 && delay < 2 ** 31)) {
    fail('invalid-argument', `debounce() takes milliseconds, from 0 to 2^31 - 1, but got ${delay}.`);
  }
  return (context) => {
    const pass = next(context);
    let timer: ReturnType<typeof setTimeout> | undefined;
    context.signal.addEventListener('abort', () => clearTimeout(timer));
    return (event) => {
      clearTimeout(timer);
      timer = setTimeout(() => pass(event), delay);
    };
  };
}
