import type { Addresses } from '../history/url.js';
import type { Feature } from '../navigation/feature.js';

/** `history: 'hash'`, which keeps the app's URL after the `#` of the address. */
export const withHashHistory = (): Feature => ({
  name: 'withHashHistory',
  spell: (addresses, history) => (history === 'hash' ? inHash(addresses) : addresses),
});

function inHash(inPath: Addresses): Addresses {
  const hasBaseElement = !!document.querySelector('base[href]');
  return {
    mode: 'hash',
    // Under <base href> a bare #hash would point at the base, not at this document.
    toHref: (url) => `${hasBaseElement ? location.pathname + location.search : ''}#${url}`,
    toApp(address) {
      const { protocol, host, pathname, search, hash } = address;
      const isThisDocument =
        protocol === location.protocol &&
        host === location.host &&
        pathname === location.pathname &&
        (search === location.search || hash[1] === '/');
      return isThisDocument ? hash.replace(/^#?\/?/, '/') : inPath.toApp(address);
    },
  };
}
