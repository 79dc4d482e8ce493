import { css, html } from 'lit';
import { customElement } from 'lit/decorators.js';
import { ActivatedRoute, Router, WatchingElement, routeLink } from 'scopeway';
import { baseStyles } from '../ui/styles.js';
import { AuthCubit } from './auth-cubit.js';

@customElement('account-menu')
export class AccountMenu extends WatchingElement {
  /** Popping a scope asks no leave guard, so this first goes to a public page, which an open checkout may refuse. */
  async #signOut() {
    const { status } = await this.get(Router).navigate('/shop/books');
    if (status === 'completed' || status === 'failed') await this.get(AuthCubit).signOut();
  }

  override render() {
    const user = this.watch(AuthCubit);
    const next = this.watch(ActivatedRoute, ({ path, query, url }) =>
      path === '/shop/sign-in' ? query.get('next') : url,
    );
    // One template for both, since a server draws a guest's: hydration corrects texts and attributes, not templates.
    return html`<span class="name" ?hidden=${!user}>${user?.name}</span>
      <button class="button" ?hidden=${!user} @click=${() => this.#signOut()}>Sign out</button>
      <a class="button" ?hidden=${!!user} ${routeLink('/shop/sign-in', { query: { next } })}>Sign in</a>`;
  }

  static override styles = [
    baseStyles,
    css`
      :host {
        display: flex;
        align-items: center;
        gap: 0.9rem;
      }
      .name {
        max-width: 10rem;
        padding-left: 1.5rem;
        overflow: hidden;
        border-left: 1px solid var(--line);
        font: italic 1.1rem var(--serif);
        text-overflow: ellipsis;
        white-space: nowrap;
      }
      .button {
        min-height: 2.25rem;
        padding: 0 1rem;
        font-size: 0.875rem;
        white-space: nowrap;
      }
      @media (max-width: 45rem) {
        .name {
          display: none;
        }
        .button {
          padding-inline: 0.6rem;
        }
      }
    `,
  ];
}
