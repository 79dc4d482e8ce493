import { css, html } from 'lit';
import { customElement } from 'lit/decorators.js';
import { WatchingElement, readinessOfAll } from 'scopeway';
import { logo } from '../ui/icons.js';
import { baseStyles } from '../ui/styles.js';

/** Shown until the app's async singletons are ready. It fades in late, so a quick start never shows it. */
@customElement('splash-view')
export class SplashView extends WatchingElement {
  override render() {
    const { ready, total } = this.watch(readinessOfAll());
    return html`${logo}
      <h1>Opening the shop</h1>
      <progress aria-label="Start-up" value=${ready} max=${total}></progress>`;
  }

  static override styles = [
    baseStyles,
    css`
      :host {
        display: grid;
        place-content: center;
        justify-items: center;
        gap: 1.25rem;
        min-height: 60vh;
        animation: appear 300ms 200ms both;
      }
      .logo {
        width: 4rem;
        color: var(--accent);
      }
      progress {
        width: 12rem;
        accent-color: var(--accent);
      }
      @keyframes appear {
        from {
          opacity: 0;
        }
      }
    `,
  ];
}
