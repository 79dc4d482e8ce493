import { html, nothing } from 'lit';
import { ActivatedRoute, inject, routeLink } from 'scopeway/core';
import { tags } from '../api/queries.js';
import { Session } from '../auth/session.js';
import { LightElement } from '../ui/light-element.js';
import { tagList } from '../ui/parts.js';
import { whenLoaded } from '../ui/views.js';

const TAB = { activeClass: 'active', scroll: false };

export class HomePage extends LightElement {
  #route = inject(ActivatedRoute);
  #session = inject(Session, { optional: true });

  override render() {
    const { params, resolved } = this.watch(this.#route);
    const { tag } = params;
    return html`<div class="banner">
        <div class="container">
          <h1>Worth writing down.</h1>
          <p>Notes, essays and how-tos from people who like to explain things.</p>
        </div>
      </div>
      <div class="container columns">
        <div>
          <nav class="feed-toggle" aria-label="Feeds">
            ${
              this.#session
                ? html`<a class="nav-link" ${routeLink('/', { ...TAB, query: { feed: 'following' } })}
                    >Your Feed</a
                  >`
                : nothing
            }
            <a class="nav-link" ${routeLink('/', { ...TAB, query: { feed: null } })}>Global Feed</a>
            ${tag ? html`<a class="nav-link" ${routeLink('/tag/:tag', { ...TAB, params: { tag } })}>#${tag}</a>` : nothing}
          </nav>
          <route-outlet></route-outlet>
        </div>
        <div class="sidebar">
          <h2>Popular tags</h2>
          ${whenLoaded(this.watch(resolved(tags)), 'tags', () => this.#route.reload(), tagList)}
        </div>
      </div>`;
  }
}
