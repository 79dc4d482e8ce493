import { html, render } from 'lit';
import { createRouter, memoryHistory } from 'scopeway/core';

// Not test/support/app.ts, which imports `scopeway` and so gives the elements every feature.

const stops: (() => unknown)[] = [];

afterEach(async () => {
  for (const stop of stops.splice(0)) await stop();
});

export function show(template: unknown) {
  const container = document.body.appendChild(document.createElement('div'));
  render(template, container);
  stops.push(() => container.remove());
  return container;
}

export async function startCore(routes: any[], { layout, ...options }: any = {}) {
  const errors: any[] = [];
  const onError = (error) => errors.push(error);
  const router = createRouter({ routes, history: memoryHistory(), onError, ...options }) as any;
  const container = show(
    html`<route-shell .router=${router}>${layout ?? html`<route-outlet></route-outlet>`}</route-shell>`,
  );
  stops.push(() => router.dispose());
  await router.start();
  return { router, errors, container, text: () => container.innerText.replace(/\s+/g, ' ').trim() };
}

export const page = (path: string, text: string, rest: object = {}) => ({
  path,
  render: () => text,
  ...rest,
});
