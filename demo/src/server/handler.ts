// The server's entry. It uses only web APIs, so any Fetch runtime can serve it.
import { Bind } from 'scopeway';
import { type RequestHandlerOptions, createHandler } from 'scopeway/server';
import { appBindings } from '../app/bindings.js';
import { options } from '../app/options.js';
import { FetchData } from '../network/api.js';
import html from './document.html?raw';
import { framedRoutes } from './routes.js';

const DATA = '../../../public/data/';
const files = import.meta.glob<string>('../../../public/data/**/*.json', {
  eager: true,
  query: '?raw',
  import: 'default',
});

/** Not fetched from the request's own origin, which is whatever the client put in `Host`. */
const bundledData = Bind.value(FetchData, (path) => {
  const text = files[DATA + path];
  return Promise.resolve(new Response(text, { status: text === undefined ? 404 : 200 }));
});

const handlerFor = (document: RequestHandlerOptions['document']) =>
  createHandler({ ...options, routes: framedRoutes, bindings: [appBindings, bundledData], document });

const policyWith = (nonce: string) =>
  `default-src 'self'; style-src 'self' 'nonce-${nonce}'; object-src 'none'; base-uri 'none'; form-action 'self'; ` +
  `frame-ancestors 'none'; require-trusted-types-for 'script'; trusted-types lit-html`;

export const handler = handlerFor((_request, reply) => {
  reply.headers.set('cache-control', 'private, no-cache');
  // Vite's dev server adds inline styles of its own.
  if (import.meta.env.PROD) {
    reply.nonce = crypto.randomUUID();
    reply.headers.set('content-security-policy', policyWith(reply.nonce));
  }
  return html;
});

/** For pages that are written to files, where a nonce would be no secret. */
export const staticHandler = handlerFor(html);

export { html };
export { prerender } from 'scopeway/server';
