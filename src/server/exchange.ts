import { html } from 'lit';
import { DEVELOPMENT, advice } from '../di/development.js';
import { ScopewayError, fail, report, toReporter } from '../di/errors.js';
import { headOf } from '../router/features/head.js';
import { NOT_FOUND } from '../router/features/not-found.js';
import { mountIn, nearestView } from '../router/features/overlays.js';
import { Reply } from '../router/features/reply.js';
import { type AppUrl, createAddresses, resolveUrl } from '../router/history/url.js';
import type { Mounted } from '../router/tree/view.js';
import { Cargo } from './cargo.js';
import { devRequest } from './dev-server.js';
import { type AppDocument, writeTag } from './document.js';
import { Drawing } from './drawing.js';
import { onOrigin, prepareClass } from './features.js';
import type { RequestHandlerOptions } from './options.js';
import { type App, Visit } from './visit.js';

/** All that a user learns of a failure. */
const REASONS = {
  400: 'Bad Request',
  403: 'Forbidden',
  404: 'Not Found',
  405: 'Method Not Allowed',
  499: 'Client Closed Request',
  500: 'Internal Server Error',
  504: 'Gateway Timeout',
};

export type Failure = keyof typeof REASONS;

/** A handler's options, made ready. */
export interface Site extends App, Pick<RequestHandlerOptions, 'build' | 'onError'> {
  documentFor(request: Request, reply: Reply): AppDocument | Promise<AppDocument>;
}

const isUnmatched = (error: unknown) => error instanceof ScopewayError && error.code === 'route-not-found';

/** The one error of an app's own that is wrapped: by itself it does not say that the server is the cause. */
function explained(error: unknown): unknown {
  const missing =
    error instanceof ReferenceError &&
    /^(window|document|location|history|navigator|(local|session)Storage|matchMedia)(?= is not defined)/.exec(
      error.message,
    );
  if (!missing) return error;
  const hint = advice(
    "Test Lit's isServer first, move the code to firstUpdated, or give its route ssr: false.",
  );
  return new ScopewayError('browser-only', `A server has no ${missing[0]}. ${hint}`, { cause: error });
}

const noticeOf = (status: Failure): Mounted => ({
  template: html`<div role="alert"><p>This page could not be opened. ${REASONS[status]}</p></div>`,
});

/** One request, and the making of its response. */
export class Exchange {
  #site: Site;
  #request: Request;
  #reply = new Reply();
  #document: AppDocument | undefined;
  #visit: Visit | undefined;
  #drawings: Drawing[] = [];
  #isClosed = false;

  constructor(site: Site, request: Request) {
    this.#site = site;
    this.#request = request;
  }

  /** A URL that no route has is the client's mistake, and no error of the server's. */
  readonly onError = toReporter((error) => {
    if (isUnmatched(error)) return;
    if (DEVELOPMENT) devRequest()?.onError(explained(error));
    (this.#site.onError ?? report)(explained(error), this.#request);
  });

  /** Gives `undefined` if the exchange has been closed meanwhile. */
  async respond(): Promise<Response | undefined> {
    const request = this.#request;
    if (request.method !== 'GET' && request.method !== 'HEAD') {
      this.#reply.headers.set('allow', 'GET, HEAD');
      return this.plain(405);
    }
    const document = (this.#document = await this.#site.documentFor(request, this.#reply));
    if (this.#isClosed) return undefined;

    const address = new URL(request.url);
    const base = this.#site.options.base ?? document.base;
    const addresses = onOrigin(createAddresses('memory', base), address.origin);
    const inApp = addresses.toApp(address);
    if (inApp === undefined) return this.plain(404);
    let url: AppUrl;
    try {
      url = resolveUrl(inApp, '/', addresses);
    } catch {
      return this.plain(400);
    }

    const visit = (this.#visit = new Visit(this.#site, request, this.#reply, addresses, url, this.onError));
    const { status, error } = await visit.start();
    if (status === 'completed' && visit.cargo.isLoading) await visit.cargo.loaded();
    if (this.#isClosed) return undefined;
    if (visit.redirection !== undefined) {
      this.#reply.headers.set('location', addresses.toHref(visit.redirection));
      const { status: chosen = 0 } = this.#reply;
      return this.#response(chosen >= 300 && chosen < 400 ? chosen : 302, null);
    }
    if (status === 'completed') return this.#page(visit, document);
    return this.failure(status === 'blocked' ? 403 : isUnmatched(error) ? 404 : 500);
  }

  /** The error view, or else a notice, in the document. */
  failure(status: Failure): Response {
    const visit = this.#visit;
    const document = this.#document;
    if (!visit || !document || visit.router.scope.disposed) return this.plain(status);
    const head = new Cargo().write(this.#site.build, visit.url, undefined);
    const send = (view: Mounted) =>
      this.#response(this.#statusFor(status), document.fill(undefined, head, this.#draw(visit, view)));
    try {
      return send(this.#errorView(visit, status) ?? noticeOf(status));
    } catch (error) {
      this.onError(error);
      return this.plain(status);
    }
  }

  /** A response without the app. */
  plain(status: Failure): Response {
    this.#reply.headers.set('content-type', 'text/plain; charset=utf-8');
    return this.#response(status, REASONS[status]);
  }

  /** Resolves when the request's scope has closed. */
  close(): Promise<void> | undefined {
    this.#isClosed = true;
    for (const drawing of this.#drawings) drawing.disconnect();
    return this.#visit?.close().catch(this.onError);
  }

  #page(visit: Visit, document: AppDocument): Response {
    const { chain } = visit.router.core.tree;
    const title = visit.navigation.plan?.title;
    // First, so that the browser starts from the values that the elements here started from.
    const data = visit.cargo.write(
      this.#site.build,
      visit.url,
      title === undefined ? undefined : document.title,
    );
    const body = this.#draw(visit);
    const head = headOf(chain).map(writeTag).join('') + data;
    const status = this.#statusFor(chain.at(-1)?.route.name === NOT_FOUND ? 404 : 200);
    return this.#response(status, document.fill(title, head, body));
  }

  /** As in a browser, a guard's refusal has no error view. */
  #errorView({ router: { core }, navigation }: Visit, status: Failure): Mounted | undefined {
    const view = status === 403 ? undefined : nearestView(core, 'error', navigation.plan?.candidate.node);
    if (!view) return undefined;
    const error =
      status === 404 ? new ScopewayError('route-not-found', REASONS[status]) : new Error(REASONS[status]);
    // Its stack would show the server's files.
    error.stack = String(error);
    prepareClass(view);
    return mountIn(core, core.tree.root, view, { error, retry() {}, dismiss: undefined }, '/');
  }

  #draw({ router }: Visit, standIn?: Mounted): string {
    const drawing = new Drawing(router, this.#reply.nonce, standIn);
    this.#drawings.push(drawing);
    return drawing.shell();
  }

  #statusFor(own: number): number {
    const { status = own } = this.#reply;
    if (own >= 500) return own;
    if (!Number.isInteger(status) || status < 200 || status > 599)
      fail('invalid-argument', `A reply's status is a whole number from 200 to 599, not ${status}.`);
    return status;
  }

  #response(status: number, body: string | null): Response {
    const { headers } = this.#reply;
    if (body !== null && !headers.has('content-type'))
      headers.set('content-type', 'text/html; charset=utf-8');
    // The page may have allowed caching before it failed.
    if (status >= 500) headers.set('cache-control', 'no-store');
    const isEmpty = this.#request.method === 'HEAD' || status === 204 || status === 205 || status === 304;
    return new Response(isEmpty ? null : body, { status, headers });
  }
}
