import { LitElement, html, render } from 'lit';
import { Bind, createRouter, memoryHistory } from 'scopeway';

const teardowns: (() => unknown)[] = [];

/** Runs after the current test, last registered first. */
export const onTeardown = (action: () => unknown) => void teardowns.push(action);

afterEach(async () => {
  for (let action; (action = teardowns.pop());) await action();
});

/** Renders a template into the document until the test ends. */
export function show(template: unknown): HTMLElement {
  const container = document.body.appendChild(document.createElement('div'));
  render(template, container);
  onTeardown(() => container.remove());
  return container;
}

/** Starts a router, on memory history at `at` unless `history` is given, inside a shell with one outlet. */
export async function startApp(routes: any[], { at = '/', layout = undefined, ...options }: any = {}) {
  const errors: any[] = [];
  const history = memoryHistory(at);
  const router = createRouter({ routes, history, onError: (error) => errors.push(error), ...options }) as any;
  const container = show(
    html`<route-shell .router=${router}>${layout ?? html`<route-outlet></route-outlet>`}</route-shell>`,
  );
  onTeardown(() => router.dispose());
  const started = await router.start();
  return { router, errors, history, started, container, text: () => visibleText(container) };
}

/** The text that a user would see, through shadow roots and slots. */
export function visibleText(root: Node): string {
  const walk = (node: Node): string => {
    if (node instanceof Text) return node.data;
    if (node instanceof HTMLElement && (node.hidden || node instanceof HTMLStyleElement)) return '';
    const children =
      node instanceof HTMLSlotElement
        ? node.assignedNodes()
        : ((node as Element).shadowRoot ?? node).childNodes;
    return ` ${[...children].map(walk).join('')} `;
  };
  return walk(root).replace(/\s+/g, ' ').trim();
}

/** Every element that matches, through shadow roots. */
export function deepQueryAll(root: ParentNode, selector: string): any[] {
  const inner = root instanceof Element && root.shadowRoot ? deepQueryAll(root.shadowRoot, selector) : [];
  const below = [...root.children].flatMap((child) => [
    ...(child.matches(selector) ? [child] : []),
    ...deepQueryAll(child, selector),
  ]);
  return [...inner, ...below];
}

/** The names of a scope's descendants, indented by depth. */
export const scopeTree = (scope: any, indent = ''): string[] =>
  scope.children.flatMap((child) => [indent + child.name, ...scopeTree(child, `${indent}  `)]);

/** A route that shows its name, then its child. */
export const page = (path: string | undefined, name: string, rest: any = {}) => ({
  path,
  render: () => html`${name} ${rest.children && html`<route-outlet></route-outlet>`}`,
  ...rest,
});

/** A route whose service, hooks, guards and element all write to `log`. `rest` replaces any of them. */
export function logged(log: string[], path: string | undefined, name: string, rest: any = {}) {
  const note = (what: string) => () => void log.push(`${name} ${what}`);
  class Service {
    constructor() {
      note('service made')();
    }
    dispose = note('service closed');
  }
  class View extends LitElement {
    constructor() {
      super();
      note('element made')();
    }
    onInit = note('element onInit');
    onHide = note('element onHide');
    onShow = note('element onShow');
    onDispose() {
      note(`element onDispose${this.isConnected ? ' while connected' : ''}`)();
    }
    render() {
      return html`${name} ${rest.children && html`<route-outlet></route-outlet>`}`;
    }
  }
  return {
    path,
    name,
    component: View,
    bindings: [Bind.singleton(Service)],
    canActivate: note('canActivate'),
    canDeactivate: note('canDeactivate'),
    onInit: note('onInit'),
    onDispose: note('onDispose'),
    ...rest,
  };
}
