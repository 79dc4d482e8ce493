/** What the Vite plugin gives a handler for one request. */
export interface DevRequest {
  transformDocument(html: string): Promise<string>;
  onError(error: unknown): void;
}

/** Under this global the plugin keeps an `AsyncLocalStorage`, which a handler that wraps ours does not get in the way of. */
export type DevGlobal = Record<symbol, { getStore(): DevRequest | undefined } | undefined>;

/** The request that Vite's dev server is answering, if that is what runs this. */
export const devRequest = (): DevRequest | undefined =>
  (globalThis as DevGlobal)[Symbol.for('scopeway.dev-request')]?.getStore();
