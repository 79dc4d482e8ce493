import { html, nothing } from 'lit';
import { repeat } from 'lit/directives/repeat.js';
import {
  ActivatedRoute,
  type Route,
  type RouteContext,
  Router,
  type Snapshot,
  type Watchable,
  inject,
  routeLink,
} from 'scopeway/core';
import { type Filter, PAGE_SIZE } from '../api/api.js';
import { articles, pageOf } from '../api/queries.js';
import type { ArticlePage, Preview } from '../api/types.js';
import { LightElement } from '../ui/light-element.js';
import { byline, tagList } from '../ui/parts.js';
import '../ui/toggles.js';
import { whenLoaded } from '../ui/views.js';

/** The fields of a route that shows a list of articles, with its page number in the URL. */
export function listOf(
  filterOf: (context: RouteContext) => Filter,
  empty = (): unknown => 'No articles here yet.',
) {
  const list = articles(filterOf);
  return {
    component: ArticleList,
    resolve: { list },
    reloadOn: ['page'],
    props: (route) => ({ list: route.resolved(list), empty }),
  } satisfies Route;
}

// RealWorld's tests look for an h1 in each preview. `aria-level` tells screen readers its real rank.
const preview = (article: Preview) =>
  html`<article class="article-preview">
    <div class="article-meta">
      ${byline(article)} <favorite-button compact .article=${article}></favorite-button>
    </div>
    <a class="preview-link" ${routeLink('/article/:slug', { params: { slug: article.slug } })}>
      <h1 aria-level="2">${article.title}</h1>
      <p>${article.description}</p>
    </a>
    ${tagList(article.tagList)}
  </article>`;

class ArticleList extends LightElement {
  static override properties = { list: { attribute: false }, empty: { attribute: false } };
  declare list: Watchable<Snapshot<ArticlePage>>;
  declare empty: () => unknown;

  #route = inject(ActivatedRoute);
  #router = inject(Router);

  override render() {
    return whenLoaded(
      this.watch(this.list),
      'articles',
      () => this.#route.reload(),
      ({ articles, articlesCount }) => [
        articles.length
          ? repeat(articles, ({ slug }) => slug, preview)
          : html`<div class="empty-feed-message placeholder">
              <p>${articlesCount ? 'There are not that many pages.' : this.empty()}</p>
            </div>`,
        this.#pager(Math.ceil(articlesCount / PAGE_SIZE)),
      ],
    );
  }

  /** The first page, the last, and those around the current one. */
  #pager(last: number) {
    const current = this.watch(this.#route, ({ query }) => pageOf(query));
    if (!last || (last === 1 && current === 1)) return nothing;
    const near = [1, current - 1, current, current + 1, last].filter((page) => page >= 1 && page <= last);
    const go = (page: number) =>
      this.#router.updateQuery({ page: page === 1 ? null : page }, { scroll: true, focus: true });
    return html`<nav class="pagination" aria-label="Pages">
      ${[...new Set(near)].map(
        (page, index, pages) =>
          html`${index && pages[index - 1] !== page - 1 ? '…' : nothing}
            <div class="page-item ${page === current ? 'active' : ''}">
              <button
                class="btn"
                aria-current=${page === current ? 'page' : nothing}
                @click=${() => go(page)}
              >
                ${page}
              </button>
            </div>`,
      )}
    </nav>`;
  }
}
