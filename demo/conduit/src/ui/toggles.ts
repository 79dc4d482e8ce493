import { html } from 'lit';
import { Command } from 'scopeway/commands';
import { Router, createOnce } from 'scopeway/core';
import { Changes } from '../api/changes.js';
import type { Preview, Profile } from '../api/types.js';
import { signInUrl } from '../auth/guards.js';
import { Session } from '../auth/session.js';
import { LightElement } from './light-element.js';

/** A button that changes something for a user, and takes a guest to sign in. */
abstract class Toggle extends LightElement {
  protected abstract toggle(changes: Changes): Promise<void>;

  /** Nothing here listens for its errors, so they go to the app's toast. */
  protected get command() {
    return createOnce(this, 'toggle', () =>
      Command.createAsync(async () => {
        const router = this.get(Router);
        await (this.scope.has(Session)
          ? this.toggle(this.get(Changes))
          : router.navigate(signInUrl(router.current.url)));
      }),
    );
  }
}

class FavoriteButton extends Toggle {
  static override properties = { article: { attribute: false }, compact: { type: Boolean } };
  declare article: Preview;
  declare compact: boolean;

  protected toggle(changes: Changes) {
    return changes.favorite(this.article.slug, !this.article.favorited);
  }

  override render() {
    const { favorited, favoritesCount, title } = this.article;
    const verb = favorited ? 'Unfavorite' : 'Favorite';
    return html`<button
      class="btn ${favorited ? 'btn-primary' : 'btn-outline-primary'}"
      aria-label="${verb} ${this.compact ? title : 'Article'} ${favoritesCount}"
      aria-disabled=${this.watch(this.command.isRunning)}
      @click=${() => this.command.run()}
    >
      <i class="icon heart"></i> ${this.compact ? '' : `${verb} Article`} <b>${favoritesCount}</b>
    </button>`;
  }
}

class FollowButton extends Toggle {
  static override properties = { profile: { attribute: false } };
  declare profile: Profile;

  protected toggle(changes: Changes) {
    return changes.follow(this.profile.username, !this.profile.following);
  }

  override render() {
    const { following, username } = this.profile;
    return html`<button
      class="btn"
      aria-disabled=${this.watch(this.command.isRunning)}
      @click=${() => this.command.run()}
    >
      ${following ? 'Unfollow' : 'Follow'} ${username}
    </button>`;
  }
}

customElements.define('favorite-button', FavoriteButton);
customElements.define('follow-button', FollowButton);
