import { html, render } from 'lit';
import { ActivatedRoute, Bind, type RouterOptions, createRouter, inject } from 'scopeway/core';
import { Api, Cart, Page, Store } from './di-services.js';
import { BenchPage, createOutlet } from './router-app.js';

/** The benchmarks' app on the core or, given its `createRouter`, on the whole of Scopeway. */
export async function scopewayApp(
  sections: string[],
  options: Partial<RouterOptions> = {},
  create = createRouter,
) {
  class InjectingPage extends BenchPage {
    constructor() {
      super();
      const { data, params } = inject(ActivatedRoute);
      this.page = inject(Page);
      this.section = data.section;
      this.item = params.id;
    }
  }
  const bindings = [
    Bind.lazySingleton(Store, () => new Store(inject(Api))),
    Bind.lazySingleton(Cart, () => new Cart(inject(Store))),
    Bind.lazySingleton(Page, () => new Page(inject(Cart))),
  ];
  const routes = sections.map((section) => ({
    path: `/${section}/:id`,
    data: { section },
    component: InjectingPage,
    bindings,
  }));
  const router = create({
    routes: [...routes, { path: '/', render: () => '' }],
    bindings: [Api],
    ...options,
  });
  render(html`<route-shell .router=${router}><route-outlet></route-outlet></route-shell>`, createOutlet());
  await router.start();
  return ({ url }: { url: string }) => router.navigate(url);
}
