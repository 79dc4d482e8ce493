import { html } from 'lit';
import { ActivatedRoute, inject, routeLink } from 'scopeway/core';
import { profile } from '../api/queries.js';
import { Session } from '../auth/session.js';
import { LightElement } from '../ui/light-element.js';
import { avatar } from '../ui/parts.js';
import '../ui/toggles.js';

export class ProfilePage extends LightElement {
  #session = inject(Session, { optional: true });

  override render() {
    const shown = this.watch(ActivatedRoute, (route) => route.resolved(profile));
    const { username, bio } = shown;
    const tab = { params: { username }, exact: true, activeClass: 'active', scroll: false };
    // RealWorld's tests look for the name in an h4. `aria-level` tells screen readers its real rank.
    return html`<div class="profile-page">
      <div class="user-info">
        <div class="container reading">
          ${avatar(shown, 'user-img')}
          <div>
            <h4 aria-level="1">${username}</h4>
            <p>${bio}</p>
          </div>
          ${
            username === this.#session?.state.username
              ? html`<a class="btn" ${routeLink('/settings')}
                  ><i class="icon sliders"></i> Edit Profile Settings</a
                >`
              : html`<follow-button .profile=${shown}></follow-button>`
          }
        </div>
      </div>
      <div class="container reading">
        <nav class="feed-toggle" aria-label="Lists">
          <a class="nav-link" ${routeLink('/profile/:username', tab)}>Articles</a>
          <a class="nav-link" ${routeLink('/profile/:username/favorites', tab)}>Favorited</a>
        </nav>
        <route-outlet></route-outlet>
      </div>
    </div>`;
  }
}
