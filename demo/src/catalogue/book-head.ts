import { formatPrice } from '../ui/format.js';
import type { Book } from './book.js';

/** What a search engine, or the preview of a shared link, says of a book. */
export function bookHead({ title, author, year, price }: Book) {
  const description = `${title} by ${author} (${year}), in paperback for ${formatPrice(price)}.`;
  return {
    meta: [
      { name: 'description', content: description },
      { property: 'og:type', content: 'book' },
      { property: 'og:title', content: title },
      { property: 'og:description', content: description },
    ],
  };
}
