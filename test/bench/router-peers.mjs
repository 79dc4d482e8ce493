// The other routers, each used as its documentation recommends, with no scrolling and no waiting for a timer.
// Plain JavaScript, so that linting needs none of them installed.
import './vaadin-production.mjs';
// Angular compiles its templates once, at start-up, to the code that its build tool would have written.
import '@angular/compiler';
import { CUSTOM_ELEMENTS_SCHEMA, Component, inject } from '@angular/core';
import { bootstrapApplication, createApplication } from '@angular/platform-browser';
import {
  ActivatedRoute,
  Router as AngularRouter,
  RouterOutlet,
  provideRouter,
  withAutoCleanupInjectors,
} from '@angular/router';
import { Router as LitRouter, Routes as LitRoutes } from '@lit-labs/router';
import { Router as VaadinRouter } from '@vaadin/router';
import { LitElement, html } from 'lit';
import { keyed } from 'lit/directives/keyed.js';
import { Api, Cart, Page, Store } from './di-services.js';
import { createOutlet, createPage, swapServices } from './router-app.js';
import { tanStackApp, tanStackMatcher } from './tanstack-peer.mjs';

async function litApp(sections) {
  class App extends LitElement {
    router = new LitRouter(this, [
      ...sections.map((section) => ({
        path: `/${section}/:id`,
        enter: () => void (this.page = swapServices()),
        // Without a key, Lit would keep the last route's element.
        render: ({ id }) =>
          keyed(section, html`<bench-page .page=${this.page} .section=${section} .item=${id}></bench-page>`),
      })),
      { path: '/' },
    ]);

    render() {
      return this.router.outlet();
    }
  }
  customElements.define('lit-app', App);
  const app = createOutlet().appendChild(new App());
  await app.updateComplete;
  return async ({ url }) => {
    // What it does for a click on a link: `goto` leaves the history alone.
    history.pushState({}, '', url);
    await app.router.goto(url);
    await app.updateComplete;
  };
}

function litMatcher(sections) {
  const host = { addController() {}, requestUpdate() {} };
  const routes = new LitRoutes(
    host,
    sections.map((section) => ({ path: `/${section}/:id`, render: ({ id }) => `${section}/${id}` })),
  );
  return {
    async match(url) {
      await routes.goto(url);
      return routes.outlet();
    },
  };
}

async function vaadinApp(sections) {
  const router = new VaadinRouter(createOutlet());
  const routes = sections.map((section) => ({
    path: `/${section}/:id`,
    action: ({ params }) => createPage(section, params.id),
  }));
  await router.setRoutes(routes, true);
  return ({ url }) => {
    VaadinRouter.go(url);
    return router.ready;
  };
}

async function vaadinMatcher(sections) {
  const router = new VaadinRouter();
  const routes = sections.map((name) => ({ path: `/${name}/:id`, name, component: 'span' }));
  await router.setRoutes(routes, true);
  return {
    async match(url) {
      const { route, params } = await router.resolve(url);
      return `${route.name}/${params.id}`;
    },
    close: () => router.unsubscribe(),
  };
}

async function angularApp(sections) {
  const component = Component({
    selector: 'angular-page',
    template: '<bench-page [page]="page" [section]="route.data.section" [item]="route.params.id" />',
    schemas: [CUSTOM_ELEMENTS_SCHEMA],
  })(
    class {
      page = inject(Page);
      route = inject(ActivatedRoute).snapshot;
    },
  );
  const providers = [
    { provide: Store, useFactory: () => new Store(inject(Api)) },
    { provide: Cart, useFactory: () => new Cart(inject(Store)) },
    { provide: Page, useFactory: () => new Page(inject(Cart)) },
  ];
  const routes = sections.map((section) => ({
    path: `${section}/:id`,
    data: { section },
    component,
    providers,
  }));
  const App = Component({ selector: 'main', template: '<router-outlet />', imports: [RouterOutlet] })(
    class {},
  );
  createOutlet();
  const app = await bootstrapApplication(App, {
    providers: [{ provide: Api, useValue: new Api() }, provideRouter(routes, withAutoCleanupInjectors())],
  });
  await app.whenStable();
  const router = app.injector.get(AngularRouter);
  return async ({ url }) => {
    await router.navigateByUrl(url);
    // Now, so that the wait for its scheduler is not counted.
    app.tick();
  };
}

async function angularMatcher(sections) {
  const routes = sections.map((section) => ({ path: `${section}/:id`, data: { section }, children: [] }));
  const app = await createApplication({ providers: [provideRouter(routes)] });
  const router = app.injector.get(AngularRouter);
  return {
    async match(url) {
      await router.navigateByUrl(url, { skipLocationChange: true });
      const { data, params } = router.routerState.snapshot.root.firstChild;
      return `${data.section}/${params.id}`;
    },
    close: () => app.destroy(),
  };
}

export const apps = {
  '@lit-labs/router': litApp,
  '@vaadin/router': vaadinApp,
  '@tanstack/router-core': tanStackApp,
  '@angular/router': angularApp,
};

export const matchers = {
  '@lit-labs/router': litMatcher,
  '@vaadin/router': vaadinMatcher,
  '@tanstack/router-core': tanStackMatcher,
  '@angular/router': angularMatcher,
};
