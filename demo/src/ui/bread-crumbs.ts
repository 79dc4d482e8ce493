import { css, html } from 'lit';
import { customElement } from 'lit/decorators.js';
import { ActivatedRoute, Router, WatchingElement, routeLink } from 'scopeway';
import { bareTitle } from './format.js';
import { baseStyles } from './styles.js';

/** The way to the page on show: each active route that has a title. */
@customElement('bread-crumbs')
export class BreadCrumbs extends WatchingElement {
  override render() {
    // The titles and URLs change with the location.
    this.watch(ActivatedRoute);
    const crumbs = this.get(Router).entered.flatMap(({ status, title, url }) =>
      status === 'active' && title ? { text: bareTitle(title), url } : [],
    );
    const page = crumbs.pop();
    return html`<nav aria-label="Breadcrumbs">
      <ol>
        ${crumbs.map(({ text, url }) => html`<li><a class="text-link" ${routeLink(url, { exact: true })}>${text}</a></li>`)}
        <li class="muted" aria-current="page">${page?.text}</li>
      </ol>
    </nav>`;
  }

  static override styles = [
    baseStyles,
    css`
      ol {
        display: flex;
        flex-wrap: wrap;
        align-items: center;
        font-size: 0.9rem;
      }
      li + li::before {
        content: '/' / '';
        margin-inline: 0.6rem;
      }
    `,
  ];
}
