import { type RouteContext, deferred, inject, notFound } from 'scopeway';
import { Api } from '../network/api.js';
import { Catalogue } from './catalogue.js';

/** The genre in the query, if the shop has it. */
export const genre = ({ query }: RouteContext) =>
  inject(Catalogue).genres.find((each) => each === query.get('genre'));

export function books(context: RouteContext) {
  const chosen = genre(context);
  return chosen ? inject(Catalogue).inGenre(chosen) : inject(Catalogue).books;
}

export const book = ({ params }: RouteContext) => inject(Catalogue).find(params.id) ?? notFound();

/** The page is of use without these, so it does not wait for them, and does not fail with them. */
export const related = deferred((context) => inject(Api).related(book(context), context.signal));
