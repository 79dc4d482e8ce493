import { type ReactiveElement, html, render } from 'lit';
import { deepElements } from '../devtools/deep-elements.js';
import '../elements/define.js';
import { Router } from '../router/router.js';

/** The part of a test app that needs a DOM. It is loaded on demand, so that the rest of the kit needs no Lit. */
export class Stage {
  /** jsdom has no layout, and none of the methods that scroll. */
  static readonly canScroll = 'scrollTo' in document.documentElement;

  readonly shell = document.createElement('route-shell');

  constructor(router: Router<string>, layout: unknown = html`<route-outlet></route-outlet>`) {
    this.shell.router = router;
    render(layout, this.shell);
    document.body.append(this.shell);
  }

  /** What is still under way in the shell: updates of Lit elements, and the work of nested routers. */
  work(): Promise<unknown>[] {
    return [...deepElements(this.shell)].flatMap((element) => {
      const { isUpdatePending, router } = element as Partial<ReactiveElement> & { router?: unknown };
      return [
        ...(isUpdatePending ? [(element as ReactiveElement).updateComplete] : []),
        ...(router instanceof Router && router.core.work.size ? [router.settled()] : []),
      ];
    });
  }
}
