import { askers, currentFrame } from './frames.js';
import { type Cell, type Frame, type Slot, nameOf, slotName } from './records.js';
import { failCircular } from './registry.js';

/** A factory may call itself with other arguments, as one that builds a tree does, up to this depth. */
const MAX_RECURSION = 100;

export const sameArgs = (a: readonly unknown[], b: readonly unknown[]): boolean =>
  a.length === b.length && a.every((arg, index) => Object.is(arg, b[index]));

/** The unfinished instances through which `from` waits for the current frame, if it does. */
function pathToAsker(from: Cell, seen = new Set<Cell>()): Cell[] | undefined {
  if (from === currentFrame) return [from];
  seen.add(from);
  for (const next of from.waitsFor ?? []) {
    const rest = !seen.has(next) && pathToAsker(next, seen);
    if (rest) return [from, ...rest];
  }
  return undefined;
}

/** Throws if an unfinished instance is waiting for whoever now asks for it. */
export function checkWait(cell: Cell): void {
  const path = pathToAsker(cell);
  if (path) failCircular([...path, cell].map(nameOf));
}

/** Throws if an unfinished instance is among those whose construction led here. */
export function checkConstruction(cell: Cell): void {
  if (askers().includes(cell)) failCircular([...askers(), cell].map(nameOf));
  checkWait(cell);
}

/** Each product of a factory is a new instance, so a cycle through one shows as the same request again. */
export function checkRecursion(slot: Slot, args: readonly unknown[]): void {
  const frames = askers();
  const isRepeat = (frame: Frame): frame is Cell =>
    frame.slot === slot && (frame as Cell).state === 'pending';
  const repeats = frames.filter(isRepeat);
  if (repeats.length >= MAX_RECURSION || repeats.some((cell) => sameArgs(cell.args, args))) {
    failCircular([...frames.slice(0, repeats[1] && frames.indexOf(repeats[1])).map(nameOf), slotName(slot)]);
  }
}
