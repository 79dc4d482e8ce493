// Small templates that several pages share.
import { html } from 'lit';
import { routeLink } from 'scopeway/core';
import type { Profile } from '../api/types.js';

const DEFAULT_AVATAR = `${import.meta.env.BASE_URL}default-avatar.svg`;
const dates = new Intl.DateTimeFormat('en', { dateStyle: 'medium' });

export const pageTitle = (text: string) => `${text} · Conduit`;

export const avatar = ({ image }: Pick<Profile, 'image'>, className = '') =>
  html`<img
    class="avatar ${className}"
    src=${image || DEFAULT_AVATAR}
    alt=""
    referrerpolicy="no-referrer"
  />`;

export const byline = ({ author, createdAt }: { author: Profile; createdAt: string }, imageClass?: string) =>
  html`<div class="byline">
    ${avatar(author, imageClass)}
    <a class="author" ${routeLink('/profile/:username', { params: { username: author.username } })}
      >${author.username}</a
    >
    <time datetime=${createdAt}>${dates.format(new Date(createdAt))}</time>
  </div>`;

export const tagList = (tags: string[]) =>
  html`<div class="tag-list">
    ${tags
      .filter(Boolean)
      .map(
        (tag) =>
          html`<a class="tag-default tag-pill" ${routeLink('/tag/:tag', { params: { tag } })}>${tag}</a>`,
      )}
  </div>`;
