import { isThenable } from '../../di/errors.js';
import { disposerOf } from '../../di/ownership.js';
import type { Cell } from './modules.js';

/** The cell that is being evaluated. */
export let running: Cell | undefined;

/** Says that the running cell, if there is one, has started something that would outlive its value. */
export function noteEffect(what: string): void {
  if (running) running.started ??= what;
}

/** Runs code that is not the running cell's doing, such as the constructors of elements that a definition upgrades. */
export function unwatched<T>(action: () => T): T {
  const cell = running;
  noteChanges();
  running = undefined;
  try {
    return action();
  } finally {
    changes?.takeRecords();
    running = cell;
  }
}

let changes: MutationObserver | undefined;
const noteChanges = () => void (changes?.takeRecords().length && noteEffect('changes the document'));

/** Returns the function that undoes it. */
function spyOn(holder: object, name: string): () => void {
  const original = Reflect.get(holder, name) as (...args: unknown[]) => unknown;
  function spy(this: unknown, ...args: unknown[]) {
    noteEffect(`calls ${name}`);
    return original.apply(this, args);
  }
  Reflect.set(holder, name, spy);
  // The cell may have put a wrapper of its own there.
  return () => void (Reflect.get(holder, name) === spy && Reflect.set(holder, name, original));
}

/** Evaluates a cell, and notes on it whatever it starts. */
export function watched<T>(cell: Cell, evaluate: () => T): T {
  const undos: (() => void)[] = [];
  if (cell.info.calls) {
    undos.push(spyOn(EventTarget.prototype, 'addEventListener'));
    for (const name of ['setTimeout', 'setInterval', 'requestAnimationFrame', 'fetch'])
      undos.push(spyOn(window, name));
    changes ??= new MutationObserver(() => {});
    changes.observe(document, { childList: true, subtree: true, attributes: true });
  }
  running = cell;
  try {
    const values = evaluate();
    noteChanges();
    const isOpen = (value: unknown) => typeof value === 'object' && (disposerOf(value) ?? isThenable(value));
    if (cell.info.calls && Array.isArray(values) && values.some(isOpen))
      noteEffect('makes a promise, or something that has to be closed');
    return values;
  } finally {
    running = undefined;
    changes?.disconnect();
    for (const undo of undos) undo();
  }
}
