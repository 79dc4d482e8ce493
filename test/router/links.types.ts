import { LitElement } from 'lit';
import {
  ActivatedRoute,
  type LeaveContext,
  type PathsOf,
  type Route,
  Router,
  createRouter,
  inject,
} from 'scopeway';
import { z } from 'zod';

type Same<A, B> = [A, B] extends [B, A] ? true : false;

class Page extends LitElement {}
class Shop extends LitElement {
  static routes = [
    { path: 'items/:id', component: Page },
    { path: '*', component: Page },
  ] as const;
}
class Loose extends LitElement {
  static routes = [{ path: 'anything', component: Page }];
}
declare const loadAdmin: () => Promise<{ default: readonly [{ readonly path: 'users/:user' }] }>;

const router = createRouter({
  routes: [
    { path: '', component: Page },
    { path: '/shop', component: Shop },
    { path: '/wiki', children: [{ path: '*' }] },
    { path: '/loose', component: Loose },
    { path: '/admin', load: loadAdmin, canActivate: ({ params }) => params.user !== 'root' },
    { children: [{ path: 'docs/:lang?/:page(\\d+)', render: ({ page }) => page }, { path: 'files/*' }] },
    { path: '*', component: Page },
  ],
});

void router.navigate('/');
void router.navigate('/shop/items/:id', { params: { id: 7 } });
void router.navigate('/shop/items/7?tab=1#top');
void router.navigate('/shop/');
void router.navigate('/admin/users/:user', { params: { user: 'ada' }, replace: true });
void router.navigate('/docs/:lang?/:page(\\d+)', { params: { page: 1 } });
void router.navigate('/docs/1');
void router.navigate('/files/a/b');
void router.navigate('/loose/whatever');
void router.navigate('../relative');
void router.navigate('?query');
declare const plain: string;
void router.navigate(plain);
void router.navigate(`/shop/items/${plain}`);
void router.navigate(new URL(plain));
void router.navigate('/wiki/any/page');
export const picked: string | undefined = await router.push('/shop');
export const named = (await router.push<{ name: string }>('/shop'))?.name;
void router.navigate('/wiki/Help:Contents');
void router.navigate('/shop/items/12:30');
// @ts-expect-error -- the parameter is missing
void router.navigate('/wiki/@:user');
// @ts-expect-error -- it always replaces
void router.replaceStack('/shop', { replace: false });

// @ts-expect-error -- no such path
void router.navigate('/shopp');
// @ts-expect-error -- no such path below a known module
void router.navigate('/shop/item/7');
// @ts-expect-error -- no such path in the lazy module
router.href('/admin/groups');
// @ts-expect-error -- the parameter is missing
void router.navigate('/shop/items/:id');
// @ts-expect-error -- the parameter is misspelt
router.href('/shop/items/:id', { params: { ID: 7 } });
// @ts-expect-error -- only `lang` is optional
router.href('/docs/:lang?/:page(\\d+)', { params: { lang: 'de' } });
// @ts-expect-error -- no such path
void router.push('/nowhere');

// A typed router is still a router, and an untyped table takes any path.
export const anyRouter: Router = router;
export const element = (document.createElement('route-shell').router = router);
declare const routes: Route[];
void createRouter({ routes }).navigate('/whatever');

export const table = [{ path: '/a', children: [{ path: '' }, { path: ':b' }] }] as const;
export const paths: Same<PathsOf<typeof table>, '/a' | '/a/:b'> = true;

const parseQuery = z.object({ page: z.coerce.number() });
const parseParams = async ({ id }: Readonly<Record<string, string | undefined>>) =>
  Promise.resolve(Number(id));
createRouter({ routes: [{ path: '/:id', parseQuery, parseParams }] });
export const query = inject(ActivatedRoute).parsed(parseQuery);
export const id = inject(ActivatedRoute).parsed(parseParams);
export const parsed: Same<[typeof query, typeof id], [{ page: number }, number]> = true;

class Editor extends LitElement {
  isDirty = false;
}
export const guarded: Route = {
  component: Editor,
  canDeactivate: [({ element }: LeaveContext<Editor>) => !element.isDirty, ({ url }) => url !== '/'],
  hasUnsavedWork: (_, element: Editor) => element.isDirty,
  // @ts-expect-error -- there is no element yet
  canActivate: ({ element }: LeaveContext<Editor>) => !element.isDirty,
};

// @ts-expect-error -- a router comes from createRouter
new Router();
// @ts-expect-error -- not a history of the router's
createRouter({ routes, history: window.history });
