import { resolveUrl } from '../history/url.js';
import type { RouterCore } from '../navigation/core.js';

/** A path as locations spell it. One that cannot be a path stays as it is, and so equals none. */
export function normalPath({ addresses }: RouterCore, path: string): string {
  try {
    return resolveUrl(path, '/', addresses).pathname;
  } catch {
    return path;
  }
}
