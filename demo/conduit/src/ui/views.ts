// What stands in for a page, or a part of one, that is slow, has failed or does not exist.
import { html, nothing } from 'lit';
import { type ErrorViewInput, type Snapshot, routeLink } from 'scopeway/core';
import { messagesOf } from './forms.js';

export const pendingView = () => html`<p class="container notice" role="status">Loading…</p>`;

export const errorView =
  (pageClass = '') =>
  ({ error, retry, dismiss }: ErrorViewInput) =>
    html`<div class="container notice ${pageClass}">
      <h1>This page did not load</h1>
      <p role="alert">${messagesOf(error).join(' ')}</p>
      <div class="actions">
        <button class="btn btn-primary" @click=${retry}>Try again</button>
        ${dismiss ? html`<button class="btn" @click=${dismiss}>Go back</button>` : nothing}
      </div>
    </div>`;

export const notFoundView =
  (what: string, pageClass = '') =>
  (): unknown =>
    html`<div class="container notice ${pageClass}">
      <h1>No such ${what}</h1>
      <p>It may have been renamed or deleted.</p>
      <a class="btn btn-primary" ${routeLink('/')}>See the latest articles</a>
    </div>`;

/** Draws a deferred value, or else that it is coming or has failed. */
export function whenLoaded<T>(
  snapshot: Snapshot<T>,
  what: string,
  retry: () => unknown,
  view: (data: T) => unknown,
) {
  if (snapshot.status === 'data') return view(snapshot.data);
  return snapshot.status === 'waiting'
    ? html`<p class="placeholder waiting" role="status">Loading ${what}…</p>`
    : html`<div class="placeholder">
        <p role="alert">The ${what} did not load. ${messagesOf(snapshot.error).join(' ')}</p>
        <button class="btn" @click=${retry}>Try again</button>
      </div>`;
}
