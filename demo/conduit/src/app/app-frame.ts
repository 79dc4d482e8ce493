import { html, nothing } from 'lit';
import { Router, routeLink } from 'scopeway/core';
import { AuthCubit } from '../auth/auth-cubit.js';
import { Session } from '../auth/session.js';
import { LightElement } from '../ui/light-element.js';
import { avatar } from '../ui/parts.js';
import { ToastCubit } from './toast-cubit.js';

/** What is around every page. It outlives signing in and out. */
class AppFrame extends LightElement {
  override render() {
    const toast = this.get(ToastCubit);
    const message = this.watch(toast);
    this.listen(this.get(Router).navigation, (navigation) => navigation && toast.dismiss());
    return html`<a class="skip-link" href="#main">Skip to the content</a>
      <header class="top">
        <nav class="navbar container" aria-label="Site">
          <a class="navbar-brand" ${routeLink('/')}>conduit</a>
          <a class="nav-link home" ${routeLink('/')}>Home</a>
          ${this.#accountLinks()}
        </nav>
      </header>
      <main id="main"><route-outlet></route-outlet></main>
      <footer class="container">
        <span><b>conduit</b> is the RealWorld example app, built on Scopeway and Lit.</span>
        <div role="alert">
          ${
            message
              ? html`<p class="toast">
                  ${message} <button class="btn" @click=${toast.dismiss}>Dismiss</button>
                </p>`
              : nothing
          }
        </div>
      </footer>`;
  }

  #accountLinks() {
    const user = this.watch(Session, { optional: true });
    if (user) {
      const { username } = user;
      return html`<a class="nav-link" ${routeLink('/editor', { exact: true })}
          ><i class="icon pen"></i><span>New Article</span></a
        >
        <a class="nav-link" ${routeLink('/settings')}><i class="icon sliders"></i><span>Settings</span></a>
        <a class="nav-link" ${routeLink('/profile/:username', { params: { username } })}
          >${avatar(user, 'user-pic')}<span>${username}</span></a
        >`;
    }
    const status = this.watch(AuthCubit);
    if (status === 'unavailable') return html`<span class="connecting" role="status">Connecting…</span>`;
    if (status !== 'unauthenticated') return nothing;
    return html`<a class="nav-link" ${routeLink('/login')}>Sign in</a>
      <a class="btn btn-primary" ${routeLink('/register')}>Sign up</a>`;
  }
}

customElements.define('app-frame', AppFrame);
