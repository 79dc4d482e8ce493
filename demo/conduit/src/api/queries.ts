// The reads, as resolvers that go through the query cache. `changes.ts` keeps that cache true.
import { type RouteContext, deferred, inject, notFound, requireParam } from 'scopeway/core';
import { resolveQuery } from 'scopeway/query';
import { Api, type Filter } from './api.js';
import { ApiError } from './http.js';

export function orNotFound(error: unknown): never {
  if (error instanceof ApiError && error.status === 404) notFound();
  throw error;
}

/** Anyone can write a URL, so whatever is no page number means the first. */
export function pageOf(query: URLSearchParams) {
  const page = Number(query.get('page'));
  return Number.isSafeInteger(page) && page > 0 ? page : 1;
}

export const article = resolveQuery((context) => {
  const slug = requireParam(context, 'slug');
  return {
    queryKey: ['article', slug],
    queryFn: ({ signal }) => inject(Api).article(slug, signal).catch(orNotFound),
  };
});

export const profile = resolveQuery((context) => {
  const username = requireParam(context, 'username');
  return {
    queryKey: ['profile', username],
    queryFn: ({ signal }) => inject(Api).profile(username, signal).catch(orNotFound),
  };
});

// A page is worth showing without the rest, so they are deferred.

export const comments = deferred(
  resolveQuery((context) => {
    const slug = requireParam(context, 'slug');
    return { queryKey: ['comments', slug], queryFn: ({ signal }) => inject(Api).comments(slug, signal) };
  }),
);

export const tags = deferred(
  resolveQuery(() => ({ queryKey: ['tags'], queryFn: ({ signal }) => inject(Api).tags(signal) })),
);

export const articles = (filterOf: (context: RouteContext) => Filter) =>
  deferred(
    resolveQuery((context) => {
      const [filter, page] = [filterOf(context), pageOf(context.query)];
      return {
        queryKey: ['articles', filter, page],
        queryFn: ({ signal }) => inject(Api).articles(filter, page, signal),
      };
    }),
  );
