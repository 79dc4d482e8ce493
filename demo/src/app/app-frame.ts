import { css, html, nothing } from 'lit';
import { customElement, query } from 'lit/decorators.js';
import { Router, WatchingElement, readinessOfAll, routeLink } from 'scopeway';
import '../account/account-menu.js';
import '../lab/lab-bar.js';
import { logo } from '../ui/icons.js';
import { baseStyles } from '../ui/styles.js';
import './splash-view.js';

/** What is around every page: the header, the progress bar and the top outlet. */
@customElement('app-frame')
export class AppFrame extends WatchingElement {
  @query('main') accessor #main!: HTMLElement;

  override render() {
    const isNavigating = this.watch(this.get(Router).navigation, Boolean);
    const isStarting = this.watch(readinessOfAll(), ({ status }) => status === 'waiting');
    return html`
      <div class="progress" ?hidden=${!isNavigating}></div>
      <lab-bar></lab-bar>
      <header>
        <button class="skip button primary" @click=${() => this.#main.focus()}>Skip to content</button>
        <a class="brand" ${routeLink('/')}>${logo} Dogear</a>
        <nav aria-label="Site">
          <a ${routeLink('/shop')}>Shop</a>
          <a ${routeLink('/admin')}>Admin</a>
        </nav>
        <account-menu></account-menu>
      </header>
      <main tabindex="-1">
        ${isStarting ? html`<splash-view></splash-view>` : nothing}
        <route-outlet ?hidden=${isStarting}></route-outlet>
      </main>
      <footer class="muted small">
        Dogear is a make-believe shop. Nothing is sold, and nothing you type leaves this browser.
      </footer>
    `;
  }

  static override styles = [
    baseStyles,
    css`
      :host {
        display: flex;
        flex-direction: column;
        min-height: 100dvh;
      }
      header,
      main,
      footer {
        width: 100%;
        max-width: 76rem;
        margin-inline: auto;
        padding-inline: var(--gutter);
      }
      header {
        display: flex;
        flex-wrap: wrap;
        align-items: center;
        gap: 0 clamp(0.65rem, 3vw, 2rem);
        min-height: 4.5rem;
        padding-block: 0.5rem;
      }
      main {
        flex: 1;
      }
      footer {
        padding-block: 4rem 2rem;
      }
      .skip {
        position: absolute;
        z-index: 3;
      }
      .skip:not(:focus) {
        clip-path: inset(50%);
      }
      .brand {
        display: flex;
        align-items: center;
        gap: 0.4rem;
        margin-right: auto;
        font: clamp(1.2rem, 5.6vw, 1.65rem) var(--serif);
        letter-spacing: -0.02em;
        text-decoration: none;
      }
      .logo {
        width: 1.5rem;
        color: var(--accent);
      }
      nav {
        display: flex;
        gap: inherit;
      }
      nav a {
        padding-block: 0.5rem;
        color: var(--muted);
        font-size: 0.925rem;
        font-weight: 550;
        text-decoration: none;
      }
      nav a:is(:hover, [aria-current]) {
        color: var(--ink);
      }
      .progress {
        position: fixed;
        inset: 0 0 auto;
        z-index: 3;
        height: 3px;
        background: #e8794f;
        transform-origin: left;
        animation: advance 4s 120ms cubic-bezier(0.1, 0.8, 0.2, 1) both;
      }
      @keyframes advance {
        from {
          scale: 0 1;
        }
        to {
          scale: 0.95 1;
        }
      }
      @media (max-width: 45rem) {
        header {
          min-height: 3.75rem;
        }
        footer {
          padding-block: 3rem 7.5rem;
        }
      }
    `,
  ];
}
