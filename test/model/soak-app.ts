import { html } from 'lit';
import {
  ActivatedRoute,
  Bind,
  Cubit,
  Router,
  Scope,
  WatchingElement,
  createRouter,
  inject,
  routeLink,
} from 'scopeway';

const made: WeakRef<object>[] = [];
const remember = <T extends object>(object: T) => (made.push(new WeakRef(object)), object);

class Counter extends Cubit<number> {
  constructor() {
    super(0);
  }
}
class PageCubit extends Counter {
  app = inject(Counter);
  scope = remember(inject(Scope));
  self = remember(this);
}
class Ticket {
  dispose() {}
}
class SharedCubit extends Counter {}

class Page extends WatchingElement {
  static bindings = [PageCubit, Bind.shared(SharedCubit)];
  self = remember(this);
  ticket = remember(inject(Ticket));
  render() {
    const counts = [Counter, PageCubit, SharedCubit].map((cubit) => this.watch(cubit));
    this.listen(this.get(Router).navigation, () => {});
    return html`${counts} ${this.watch(ActivatedRoute).path} <a ${routeLink('/')}>home</a>
      <scope-provider .bindings=${[PageCubit]}><route-outlet></route-outlet></scope-provider>`;
  }
}

const router = createRouter({
  bindings: [Counter, Bind.factory(Ticket)],
  maxParked: 2,
  onError() {},
  routes: [
    { path: '/', render: () => 'home' },
    {
      path: '/shop',
      component: Page,
      children: [
        { path: 'items/:id', component: Page, title: ({ params }) => `Item ${params.id}` },
        { path: 'tabs/:id', component: Page, keepAlive: true },
        { path: 'blocked', component: Page, canActivate: () => false },
        { path: 'failing', component: Page, resolve: { value: () => Promise.reject(new Error()) } },
      ],
    },
  ],
});
const shell = document.body.appendChild(document.createElement('route-shell'));
shell.append(document.createElement('route-outlet'));
shell.router = router;

let navigations = 0;
router.observe({ onEnd: () => navigations++ });

/** Goes round the app until `total` navigations have ended, and comes home. */
export async function navigateUntil(total: number) {
  while (navigations < total) {
    const id = navigations;
    await router.navigate(`/shop/items/${id}`);
    await router.navigate(`/shop/tabs/${id}`);
    await router.navigate(`/shop/tabs/${id + 1}?q=${id}`);
    router.push(`/shop/items/${id}`);
    await router.settled();
    router.navigate('/shop/items/overtaken');
    await router.navigate('/shop/blocked');
    await router.replaceStack(`/shop/items/${id + 1}`);
    await router.navigate('/');
    await router.navigate('/shop/failing');
    if (id % 50 === 0) {
      await router.locator.pushScope({ bindings: [Counter] });
      await router.navigate('/shop/items/signed-in');
      await router.locator.popScope();
      await router.navigate('/');
    }
  }
  await router.settled();
}

/** How many pages, scopes and instances were on the list, and how many are still reachable and stay on it. */
export function census() {
  const refs = made.splice(0);
  made.push(...refs.filter((ref) => ref.deref()).slice(0, 1000));
  return { made: refs.length, alive: made.length };
}
