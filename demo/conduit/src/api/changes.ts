import { QueryClient, type QueryKey } from '@tanstack/query-core';
import { inject } from 'scopeway/core';
import { Api, type Fields } from './api.js';
import type { Article, ArticlePage, Comment, Draft, Profile } from './types.js';

/** The writes. Each puts the server's answer in the cache, and the pages on show follow from there. */
export class Changes {
  #api = inject(Api);
  #cache = inject(QueryClient);

  async publish(draft: Draft, slug?: string) {
    const article = await (slug ? this.#api.updateArticle(slug, draft) : this.#api.createArticle(draft));
    this.#forget(['articles']);
    this.#forget(['tags']);
    // A new title may have given it a new slug.
    if (slug) this.#forget(['article', slug]);
    this.#cache.setQueryData(['article', article.slug], article);
    return article;
  }

  async deleteArticle(slug: string) {
    await this.#api.deleteArticle(slug);
    this.#forget(['articles']);
    this.#forget(['tags']);
    this.#forget(['article', slug], 'none');
  }

  async favorite(slug: string, isOn: boolean) {
    const { favorited, favoritesCount } = await this.#api.favorite(slug, isOn);
    const update = <T extends { slug: string }>(each: T) =>
      each.slug === slug ? { ...each, favorited, favoritesCount } : each;
    this.#update<Article>(['article', slug], update);
    this.#update<ArticlePage>(['articles'], (page) => ({ ...page, articles: page.articles.map(update) }));
    // A list on show keeps its rows, so that a slip can be undone.
    this.#forget(['articles'], 'none');
  }

  async follow(username: string, isOn: boolean) {
    const author = await this.#api.follow(username, isOn);
    this.#update<Profile>(['profile', username], () => author);
    this.#update<Article>(['article'], (each) =>
      each.author.username === username ? { ...each, author } : each,
    );
    this.#forget(['articles', 'following']);
  }

  async addComment(slug: string, fields: Fields) {
    const comment = await this.#api.addComment(slug, fields);
    this.#update<Comment[]>(['comments', slug], (all) => [
      ...all.filter(({ id }) => id !== comment.id),
      comment,
    ]);
  }

  async deleteComment(slug: string, id: number) {
    await this.#api.deleteComment(slug, id);
    this.#update<Comment[]>(['comments', slug], (all) => all.filter((each) => each.id !== id));
  }

  async updateUser(fields: Fields) {
    const user = await this.#api.updateUser(fields);
    // The name and picture are in nearly every answer.
    this.#forget([]);
    return user;
  }

  /** `change` must be safe to repeat: a read that is under way may have missed the write, so it gets it too. */
  #update<Data>(queryKey: QueryKey, change: (data: Data) => Data) {
    const apply = () => this.#cache.setQueriesData<Data>({ queryKey }, (data) => data && change(data));
    apply();
    for (const read of this.#cache.getQueryCache().findAll({ queryKey, fetchStatus: 'fetching' }))
      void read.promise?.then(apply, () => {});
  }

  /** Drops what no page shows, and fetches the rest again: now, or with `'none'` when it is next needed. */
  #forget(queryKey: QueryKey, refetchType: 'active' | 'none' = 'active') {
    this.#cache.removeQueries({ queryKey, type: 'inactive' });
    void this.#cache.invalidateQueries({ queryKey, refetchType });
  }
}
