import { html } from 'lit';
import { type Route, requireParam, routeLink } from 'scopeway/core';
import { tags } from '../api/queries.js';
import { signedInForFeed } from '../auth/guards.js';
import { pageTitle } from '../ui/parts.js';
import { listOf } from './article-list.js';
import { HomePage } from './home-page.js';

const emptyFeed = (): unknown =>
  html`Your feed is empty. Follow some writers from the <a ${routeLink('/')}>Global Feed</a>.`;

/** The banner and the tags stay while the lists below them change. */
export const homeRoute = {
  component: HomePage,
  resolve: { tags },
  children: [
    {
      path: '',
      canMatch: ({ query }) => query.get('feed') === 'following',
      canActivate: signedInForFeed,
      title: pageTitle('Your feed'),
      ...listOf(() => 'following', emptyFeed),
    },
    { path: '', ...listOf(() => ({})) },
    {
      path: 'tag/:tag',
      title: ({ params }) => pageTitle(`#${params.tag}`),
      ...listOf((context) => ({ tag: requireParam(context, 'tag') })),
    },
  ],
} as const satisfies Route;
