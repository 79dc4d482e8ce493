import { ContextProvider } from '@lit/context';
import { defineCE } from '@open-wc/testing';
import { Scope, ValueNotifier, WatchingElement } from 'scopeway';
import { flush } from '../../support/async.js';

const mounted: Element[] = [];

export function unmountAll() {
  for (const element of mounted.splice(0)) element.remove();
}

/** An element in the document that provides a new scope. */
export function provide(...bindings) {
  const scope = new Scope({ bindings });
  const host = document.body.appendChild(document.createElement('div'));
  const provider = new ContextProvider(host, { context: Scope as any, initialValue: scope });
  mounted.push(host);
  return { host, scope, provider };
}

/** A watching element that renders `view(element)` and counts its renders. */
export function create(view, Base: any = WatchingElement): any {
  const tag = defineCE(
    class extends Base {
      renders = 0;
      shown;
      render() {
        this.renders++;
        this.shown = view(this);
      }
    } as any,
  );
  return document.createElement(tag);
}

export async function mount(view, parent: Element = document.body, Base?) {
  const element = parent.appendChild(create(view, Base));
  mounted.push(element);
  await flush();
  return element;
}

export const rerender = (element) => (element.requestUpdate(), flush());

/** A notifier that counts its subscriptions. */
export class Counted<T> extends ValueNotifier<T> {
  active = 0;
  total = 0;
  subscribe(listener) {
    const stop = super.subscribe(listener);
    this.active++;
    this.total++;
    return () => (this.active--, stop());
  }
}
