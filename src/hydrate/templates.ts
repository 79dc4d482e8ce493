import { hydrate } from '@lit-labs/ssr-client';
import { type RenderOptions, noChange, render } from 'lit';
import { isDirectiveResult } from 'lit/directive-helpers.js';
import { attempt } from '../di/errors.js';
import { wake } from './definitions.js';
import { CLOSE, DEFER, VIEW_MARK } from './format.js';
import { noteInput } from './input.js';
import { mend } from './mend.js';
import { survey } from './page.js';

/**
 * Makes what the server drew in a container the first render of `draw()`, and wakes the elements in it. If it does
 * not fit, it is removed. Returns what to give Lit's `render` next.
 */
export function adoptTemplate(
  container: HTMLElement | ShadowRoot,
  draw: () => unknown,
  options: RenderOptions,
  onMisfit: (cause: unknown) => void,
): unknown {
  const value = draw();
  const { elements, comments, foreignComments } = survey(container);
  if (!comments.length) return value;
  const sleepers = elements.filter((each) => each.hasAttribute(DEFER) && !each.hasAttribute(VIEW_MARK));
  const restoreInput = noteInput(elements);
  // Lit takes every marker in the container for its own, those of the views in an outlet too.
  for (const comment of foreignComments) comment.insertData(0, ' ');
  try {
    options.renderBefore = undefined;
    hydrate(value, container, options);
    mend(render(isDirectiveResult(value) ? value : noChange, container, options));
  } catch (cause) {
    options.renderBefore = empty(container, sleepers);
    onMisfit(cause);
    // Again, since an iterator in the first value may be used up.
    return draw();
  } finally {
    for (const comment of foreignComments) comment.deleteData(0, 1);
  }
  restoreInput();
  for (const element of sleepers) attempt(() => wake(element));
  // To be given anything else would end a directive.
  return isDirectiveResult(value) ? value : noChange;
}

/** Takes out what the server drew. Returns the node that it stood before, if others follow. */
function empty(container: HTMLElement | ShadowRoot, sleepers: Element[]): ChildNode | undefined {
  const nodes = [...container.childNodes];
  const end = nodes.findIndex((node) => node instanceof Comment && node.data === CLOSE);
  for (const element of sleepers) element.setAttribute(DEFER, '');
  noteInput(container);
  Reflect.deleteProperty(container, '_$litPart$');
  for (const node of end < 0 ? nodes : nodes.slice(1, end)) node.remove();
  return nodes[end];
}
