/** Gives what to do in place of the browser's default action, or nothing to leave it to the browser. */
type Claim = () => (() => void) | undefined;

/** The wait for an event's last handler. */
export interface Takeover {
  /** Ends it now. */
  readonly finish: () => void;
  readonly isOpen: () => boolean;
}

/**
 * Takes over an event's default action, unless a handler prevents it. Call it while the event is being captured.
 * `claim` is asked after the last handler, wherever the event is stopped.
 */
export function replaceDefault(event: Event, claim: Claim): Takeover {
  const path = event.composedPath();
  const first = event.currentTarget;
  const last = event.bubbles ? path.at(-1) : event.target;
  const listening = new AbortController();
  const { signal } = listening;
  /** It was prevented only to keep the browser waiting. */
  let isHeld = false;

  const finish = () => {
    const act = !signal.aborted && (isHeld || (event.eventPhase && !event.defaultPrevented)) && claim();
    listening.abort();
    if (!act) return;
    event.preventDefault();
    act();
  };

  /** No listener of ours will run again, and the handler that is running may yet prevent the event. */
  const finishAfterHandler = () => {
    queueMicrotask(finish);
    // Microtasks run between the handlers of a user's click, but only after all of an event that a script set off.
    const isUsers = event.isTrusted && event instanceof MouseEvent;
    if (isUsers || signal.aborted || event.defaultPrevented || !claim()) return;
    if (!event.cancelable) return finish();
    event.preventDefault();
    isHeld = true;
    event.preventDefault = () => void (isHeld = false);
  };

  // Added now, these come after every other listener of their node.
  for (const node of path) {
    for (const capture of [true, false]) {
      const onEvent = (heard: Event) =>
        heard === event && (event.cancelBubble || (!capture && node === last)) && finish();
      node.addEventListener(event.type, onEvent, { capture, signal });
    }
  }
  for (const method of ['stopPropagation', 'stopImmediatePropagation'] as const) {
    const stop = event[method].bind(event);
    event[method] = () => {
      stop();
      // A node's listeners are fixed once the event is there, and those of a closed shadow root are out of reach.
      const node = event.currentTarget as EventTarget;
      const isUnheard = node === first ? event.eventPhase < event.BUBBLING_PHASE : !path.includes(node);
      if (isUnheard || method !== 'stopPropagation') finishAfterHandler();
    };
  }
  if (event.cancelBubble) finishAfterHandler();
  // It may be stopped in a way that none of these hears.
  else setTimeout(() => listening.abort());
  return { finish, isOpen: () => !signal.aborted };
}
