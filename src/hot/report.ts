/** What one hot update did. It is the `detail` of the `scopeway:hot-update` event, which is sent to the window. */
export interface HotUpdate {
  /** The edited files, from Vite's root. */
  readonly files: string[];
  /** The routes that drew a new element in the scope that they had, and the tags of elements outside any route. */
  readonly redrawn: string[];
  /** The routes that were entered afresh. */
  readonly entered: string[];
  /** The root's bindings that were made afresh. */
  readonly rebound: string[];
  /** The scopes that stayed, and the cubits in them. */
  readonly kept: { readonly scope: string; readonly cubits: string[] }[];
  /** The cubits whose state went to their successor. */
  readonly carried: string[];
  /** Those whose state could not, each with the reason. */
  readonly dropped: string[];
  milliseconds: number;
  /** The message of what was thrown. The page then waits for the next save. */
  error?: string;
}

export const newUpdate = (): HotUpdate => ({
  files: [],
  redrawn: [],
  entered: [],
  rebound: [],
  kept: [],
  carried: [],
  dropped: [],
  milliseconds: 0,
});

export function announce(update: HotUpdate): void {
  const { files, redrawn, entered, rebound, carried, error } = update;
  const lists = { redrew: redrawn, entered, rebound, 'carried the state of': carried };
  const done = Object.entries(lists).flatMap(([verb, list]) =>
    list.length ? `${verb} ${list.join(', ')}` : [],
  );
  if (error === undefined) console.debug(`[scopeway] Updated ${[files.join(', '), ...done].join('; ')}.`);
  dispatchEvent(new CustomEvent('scopeway:hot-update', { detail: update }));
}

const OVERLAY = 'vite-error-overlay';
let shown: Element | undefined;

/** Shows an error in Vite's overlay, unless Vite is showing one that it knows more about. */
export function showError(error: unknown): void {
  hideError();
  const Overlay = customElements.get(OVERLAY) as (new (error: object) => Element) | undefined;
  if (!Overlay || document.querySelector(OVERLAY)) return;
  const stack =
    error instanceof Error ? (error.stack ?? '').replace(String(error), '').replace(/^\n/, '') : '';
  shown = document.body.appendChild(new Overlay({ message: String(error), stack, plugin: 'scopeway' }));
}

export function hideError(): void {
  (shown as { close?: () => void } | undefined)?.close?.();
  shown = undefined;
}
