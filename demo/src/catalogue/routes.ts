import { type Route, inject } from 'scopeway';
import { pageTitle } from '../ui/format.js';
import type { Book } from './book.js';
import { BookPage } from './book-page.js';
import { Catalogue } from './catalogue.js';
import { ShelfPage } from './shelf-page.js';

export const catalogueRoute: Route = {
  path: 'books',
  name: 'books tab',
  // On another tab, this one is parked with its page, cubit and scroll position.
  keepAlive: true,
  children: [
    { path: '', component: ShelfPage, title: pageTitle('Books') },
    {
      path: ':id',
      component: BookPage,
      // An unknown id passes over this route, and ends at the not-found page.
      canMatch: ({ params }) => inject(Catalogue).find(params.id) !== undefined,
      resolve: { book: ({ params }) => inject(Catalogue).find(params.id) },
      title: ({ data }) => pageTitle((data.book as Book).title),
    },
  ],
};
