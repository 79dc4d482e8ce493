import type { RouterOptions } from 'scopeway';
import { ErrorView } from './error-view.js';
import { PendingView } from './pending-view.js';

/** The router's options that are the same wherever it runs. */
export const options = {
  base: import.meta.env.BASE_URL,
  strictGuards: true,
  loading: 'parallel',
  pending: PendingView,
  error: ErrorView,
  // The error view has told the user. This is where an app would tell its monitoring.
  onError: (error: unknown) => console.warn(error),
} satisfies Partial<RouterOptions>;
