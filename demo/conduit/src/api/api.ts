import { inject } from 'scopeway/core';
import { Http } from './http.js';
import type { Article, ArticlePage, Comment, Draft, Profile, User } from './types.js';

export const PAGE_SIZE = 10;

export type Filter = 'following' | { tag?: string; author?: string; favorited?: string };

/** The text of a form, by field name. The server validates it. */
export type Fields = Record<string, string>;

const articleAt = (slug: string) => `/articles/${encodeURIComponent(slug)}`;
const profileAt = (username: string) => `/profiles/${encodeURIComponent(username)}`;

/** One method for each operation of the RealWorld API. Only reads take a signal: a write is left to finish. */
export class Api {
  #http = inject(Http);

  signIn = (user: Fields) => this.#http.field<User>('user', 'POST', '/users/login', { body: { user } });

  signUp = (user: Fields) => this.#http.field<User>('user', 'POST', '/users', { body: { user } });

  userOf = (token: string, signal?: AbortSignal) =>
    this.#http.field<User>('user', 'GET', '/user', { token, signal });

  updateUser = (user: Fields) => this.#http.field<User>('user', 'PUT', '/user', { body: { user } });

  profile = (username: string, signal: AbortSignal) =>
    this.#http.field<Profile>('profile', 'GET', profileAt(username), { signal });

  follow = (username: string, isOn: boolean) =>
    this.#http.field<Profile>('profile', isOn ? 'POST' : 'DELETE', `${profileAt(username)}/follow`);

  tags = (signal: AbortSignal) => this.#http.field<string[]>('tags', 'GET', '/tags', { signal });

  articles(filter: Filter, page: number, signal: AbortSignal) {
    const [path, keys] = filter === 'following' ? ['/articles/feed', {}] : ['/articles', filter];
    const query = new URLSearchParams({
      ...keys,
      limit: `${PAGE_SIZE}`,
      offset: `${(page - 1) * PAGE_SIZE}`,
    });
    return this.#http.expect<ArticlePage>('articles', 'GET', `${path}?${query}`, { signal });
  }

  article = (slug: string, signal: AbortSignal) =>
    this.#http.field<Article>('article', 'GET', articleAt(slug), { signal });

  createArticle = (article: Draft) =>
    this.#http.field<Article>('article', 'POST', '/articles', { body: { article } });

  updateArticle = (slug: string, article: Draft) =>
    this.#http.field<Article>('article', 'PUT', articleAt(slug), { body: { article } });

  deleteArticle = (slug: string) => this.#http.send('DELETE', articleAt(slug));

  favorite = (slug: string, isOn: boolean) =>
    this.#http.field<Article>('article', isOn ? 'POST' : 'DELETE', `${articleAt(slug)}/favorite`);

  comments = (slug: string, signal: AbortSignal) =>
    this.#http.field<Comment[]>('comments', 'GET', `${articleAt(slug)}/comments`, { signal });

  addComment = (slug: string, comment: Fields) =>
    this.#http.field<Comment>('comment', 'POST', `${articleAt(slug)}/comments`, { body: { comment } });

  deleteComment = (slug: string, id: number) =>
    this.#http.send('DELETE', `${articleAt(slug)}/comments/${id}`);
}
