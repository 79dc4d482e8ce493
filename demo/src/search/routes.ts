import type { Route } from 'scopeway';
import { pageTitle } from '../ui/format.js';
import { SearchPage } from './search-page.js';

export const searchRoute: Route = {
  path: 'search',
  component: SearchPage,
  keepAlive: true,
  props: ({ query }) => ({ text: query.get('q') ?? '' }),
  title: pageTitle('Search'),
};
