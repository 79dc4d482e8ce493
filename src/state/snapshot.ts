/** How far a promise, async iterable or observable has come. After an error, `data` is the last it gave. */
export type Snapshot<T> =
  | { readonly status: 'waiting'; readonly data?: T; readonly error?: undefined }
  | { readonly status: 'data'; readonly data: T; readonly error?: undefined }
  | { readonly status: 'error'; readonly data?: T; readonly error: unknown };
