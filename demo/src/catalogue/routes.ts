import { type Route, inject } from 'scopeway';
import { pageTitle } from '../ui/format.js';
import type { Book } from './book.js';
import { bookHead } from './book-head.js';
import { BookPage } from './book-page.js';
import { Catalogue } from './catalogue.js';
import { book, books, genre, related } from './resolvers.js';
import { ShelfPage } from './shelf-page.js';

export const catalogueRoute: Route = {
  path: 'books',
  name: 'books tab',
  title: pageTitle('All books'),
  // On another tab, this one is parked with its page, cubit and scroll position.
  keepAlive: true,
  children: [
    {
      path: '',
      component: ShelfPage,
      resolve: { genre, books },
      reloadOn: ['genre'],
      props: true,
      title: pageTitle('Books'),
    },
    {
      path: ':id',
      component: BookPage,
      // An unknown id passes over this route and its tab, so that the tab never resumes at a missing page.
      canMatch: ({ params }) => inject(Catalogue).find(params.id) !== undefined,
      resolve: { book, related },
      props: true,
      title: ({ data }) => pageTitle((data.book as Book).title),
      head: ({ data }) => bookHead(data.book as Book),
    },
  ],
};
