import {
  ActivatedRoute,
  type RouteContext,
  type Snapshot,
  WatchingElement,
  createRouter,
  deferred,
  inject,
  notFound,
  redirect,
} from 'scopeway';

type Same<A, B> = [A, B] extends [B, A] ? (0 extends 1 & A ? false : true) : false;
declare function find(id: string | undefined): Promise<{ title: string } | undefined>;

const book = async ({ params }: RouteContext) => (await find(params.id)) ?? notFound();
const reviews = deferred(({ params }) => Promise.resolve([params.id?.length ?? 0]));

export class BookPage extends WatchingElement {
  #route = inject(ActivatedRoute);
  override render() {
    const record = this.watch(this.#route, (route) => route.resolved(book));
    const snapshot = this.watch(this.#route.resolved(reviews));
    true satisfies Same<typeof record, { title: string }>;
    true satisfies Same<typeof snapshot, Snapshot<number[]>>;
    // @ts-expect-error: it takes the resolver, not its key
    this.#route.resolved('book');
    return [record, snapshot];
  }
}

const router = createRouter({
  loading: 'parallel',
  strictGuards: true,
  notFound: BookPage,
  routes: [
    { path: 'a/:id', resolve: { book, reviews }, reloadOn: ['edition'], props: true, prefetch: book },
    { path: 'b', reloadOn: (to, from) => to.hash !== from.hash, props: (route) => route.resolved(book) },
    { path: 'c', canActivate: async ({ parentData }) => 'user' in (await parentData) || redirect('/b') },
  ],
});

void router.updateQuery({ page: 2, tags: ['a'], q: null }, { replace: true });
void router.reload({ guards: true, fresh: true }).then(({ status }) => status satisfies string);
router.addRoutes([{ path: 'd' }], { parent: '/b' }) satisfies () => Promise<void>;
router.entered.map(({ title, url }): [string | undefined, string] => [title, url]);
// @ts-expect-error: a patch is no string
void router.updateQuery('page=2');
// @ts-expect-error: no such way to load
createRouter({ routes: [], loading: 'eager' });
// @ts-expect-error: keys come in a list
createRouter({ routes: [{ path: 'a', reloadOn: 'page' }] });
