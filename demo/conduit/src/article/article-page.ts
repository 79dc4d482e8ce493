import { html } from 'lit';
import { guard } from 'lit/directives/guard.js';
import { Command } from 'scopeway/commands';
import { ActivatedRoute, Router, inject, routeLink } from 'scopeway/core';
import { Changes } from '../api/changes.js';
import { article } from '../api/queries.js';
import type { Article } from '../api/types.js';
import { Session } from '../auth/session.js';
import { LightElement } from '../ui/light-element.js';
import { byline, tagList } from '../ui/parts.js';
import '../ui/toggles.js';
import './comment-section.js';
import { renderMarkdown } from './markdown.js';

export class ArticlePage extends LightElement {
  #changes = inject(Changes);
  #router = inject(Router);
  #session = inject(Session, { optional: true });

  #delete = Command.createAsync(async (slug: string, { signal }) => {
    await this.#changes.deleteArticle(slug);
    // The user may have gone elsewhere meanwhile.
    if (!signal.aborted) await this.#router.navigate('/', { replace: true });
  });

  override render() {
    const shown = this.watch(ActivatedRoute, (route) => route.resolved(article));
    return html`<div class="article-page container reading">
      <article>
        <h1>${shown.title}</h1>
        <p class="lede">${shown.description}</p>
        <div class="article-meta">
          ${byline(shown)}
          <div class="actions">${this.#actions(shown)}</div>
        </div>
        <div class="article-content">${guard([shown.body], () => renderMarkdown(shown.body))}</div>
        ${tagList(shown.tagList)}
      </article>
      <comment-section></comment-section>
    </div>`;
  }

  #actions(shown: Article) {
    const { slug, author } = shown;
    if (author.username !== this.#session?.state.username)
      return html`<follow-button .profile=${author}></follow-button>
        <favorite-button .article=${shown}></favorite-button>`;
    return html`<a class="btn" ${routeLink('/editor/:slug', { params: { slug } })}
        ><i class="icon pen"></i> Edit Article</a
      >
      <button
        class="btn btn-outline-danger"
        aria-disabled=${this.watch(this.#delete.isRunning)}
        @click=${() => this.#delete.run(slug)}
      >
        <i class="icon bin"></i> Delete Article
      </button>`;
  }
}
