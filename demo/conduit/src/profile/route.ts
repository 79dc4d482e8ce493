import { type Route, requireParam } from 'scopeway/core';
import { profile } from '../api/queries.js';
import { listOf } from '../feed/article-list.js';
import { pageTitle } from '../ui/parts.js';
import { ProfilePage } from './profile-page.js';

export default {
  component: ProfilePage,
  resolve: { profile },
  title: (location) => pageTitle(requireParam(location, 'username')),
  children: [
    { path: '', ...listOf((context) => ({ author: requireParam(context, 'username') })) },
    {
      path: 'favorites',
      ...listOf(
        (context) => ({ favorited: requireParam(context, 'username') }),
        () => 'No favorites yet.',
      ),
    },
  ],
} as const satisfies Route;
