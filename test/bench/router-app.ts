// What every router in the navigation and matching benchmarks is given to do.
import { LitElement, html } from 'lit';
import { Api, Cart, Page, Store } from './di-services.js';

/** Where a navigation goes: one of the routes, and a value for its parameter. */
export interface Visit {
  url: string;
  section: string;
  id: string;
}

/** Mounts an app that has one `/<section>/:id` route for each section, and returns its way to navigate. */
export type MountApp = (sections: string[]) => Navigate | Promise<Navigate>;
export type Navigate = (visit: Visit) => unknown;

/** Makes a router with the same routes, which shows nothing and leaves the browser's history alone. */
export type CreateMatcher = (sections: string[]) => Matcher | Promise<Matcher>;

export interface Matcher {
  /** The section of the route that took the URL, and its parameter, as `<section>/<id>`. */
  match(url: string): Promise<string>;
  close?(): unknown;
}

export const sectionsOf = (size: number, stem = 'section'): string[] =>
  Array.from({ length: size }, (_, index) => `${stem}-${index}`);

/** Steps of the golden ratio spread even a few visits over the whole list. No URL comes twice. */
export function visitsTo(sections: string[]): () => Visit {
  let count = 0;
  return () => {
    const id = String(++count);
    const section = sections[Math.floor(((count * 0.618034) % 1) * sections.length)] as string;
    return { url: `/${section}/${id}`, section, id };
  };
}

/** The page that every router shows. */
export class BenchPage extends LitElement {
  static properties = { page: {}, section: {}, item: {} };
  /** The one that was connected last. */
  static shown: BenchPage | undefined;
  static connected = 0;

  declare page: Page;
  declare section: unknown;
  declare item: unknown;

  connectedCallback() {
    super.connectedCallback();
    BenchPage.shown = this;
    BenchPage.connected++;
  }

  disconnectedCallback() {
    super.disconnectedCallback();
    BenchPage.connected--;
  }

  render() {
    return html`<h1>${this.section}/${this.item}</h1>`;
  }
}
customElements.define('bench-page', BenchPage);

const api = new Api();
let open: Page | undefined;

/** For routers that have no scopes: closes the last page's three services and makes the next one's, by hand. */
export function swapServices(): Page {
  open?.dispose();
  open?.cart.dispose();
  open?.cart.store.dispose();
  return (open = new Page(new Cart(new Store(api))));
}

export const createPage = (section: string, item: string): BenchPage =>
  Object.assign(new BenchPage(), { page: swapServices(), section, item });

export const createOutlet = (): HTMLElement => document.body.appendChild(document.createElement('main'));
