import { QueryClient } from '@tanstack/query-core';
import { ActivatedRoute, type Snapshot, createRouter, deferred, inject, notFound } from 'scopeway';
import { bindQueryClient, resolveQuery } from 'scopeway/query';

type Same<A, B> = [A, B] extends [B, A] ? (0 extends 1 & A ? false : true) : false;
declare function find(id: string | undefined, signal: AbortSignal): Promise<{ title: string } | undefined>;

const book = resolveQuery(({ params }) => ({
  queryKey: ['book', params.id],
  queryFn: async ({ signal }) => (await find(params.id, signal)) ?? notFound(),
}));
const length = resolveQuery(() => ({
  queryKey: ['title'],
  queryFn: () => Promise.resolve('Emma'),
  select: (title) => title.length,
}));
const later = deferred(length);

const route = inject(ActivatedRoute);
export const values = [route.resolved(book), route.resolved(length), route.resolved(later).value] as const;
true satisfies Same<typeof values, readonly [{ title: string }, number, Snapshot<number>]>;

createRouter({
  bindings: [bindQueryClient({ defaultOptions: { queries: { staleTime: 1000 } } })],
  routes: [{ path: 'books/:id', resolve: { book, later }, prefetch: book }],
});
inject(QueryClient).clear();
// @ts-expect-error: a query needs a key
resolveQuery(() => ({ queryFn: () => 1 }));
