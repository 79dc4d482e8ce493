import { ReactiveElement } from 'lit';
import { type ContextRequest, type Place, answer } from '../elements/place.js';

/** Lit's stand-in for `HTMLElement`, where there is none. */
export const PlainElement = Object.getPrototypeOf(ReactiveElement) as new () => HTMLElement;

/** How Lit's server renderer links its elements into the path that events take, through shadow roots and slots. */
export type Linked = EventTarget & { __eventTargetParent?: Linked; place?: Place };

/** The place that the nearest provider above an element gives. */
export function placeAround(element: Linked): Place {
  let parent = element.__eventTargetParent as Linked;
  while (!parent.place) parent = parent.__eventTargetParent as Linked;
  return parent.place;
}

/** Has `target` give a place to the elements inside it, and answer their context requests, as an outlet does. */
export function provide(target: Linked, place: Place, around: Place | undefined): void {
  target.place = place;
  target.addEventListener('context-request', (event) =>
    answer(event as ContextRequest, { value: place, subscribe: () => () => {} }, around, new Map()),
  );
}

/** A provider for the view of one route. */
export function providerBelow(parent: Linked | undefined, place: Place, around: Place | undefined): Linked {
  const target: Linked = new PlainElement();
  target.__eventTargetParent = parent;
  provide(target, place, around);
  return target;
}
