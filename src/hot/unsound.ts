/** Thrown where an update would leave old and new code mixed. Its message is the reason for the reload. */
export class Unsound extends Error {}

/** Holds the reason as plain text until the page has loaded again, since a reload clears the console. */
const STORAGE_KEY = 'scopeway:reload-reason:1';

export let isReloading = false;

/** Says why the page is about to be reloaded. The first reason counts. */
export function announceReload(reason: string): void {
  if (isReloading) return;
  isReloading = true;
  console.info(`[scopeway] Reloading the page: ${reason}`);
  try {
    sessionStorage.setItem(STORAGE_KEY, reason);
  } catch {
    // Full or forbidden: the line above has to do.
  }
}

export function reload(reason: string): void {
  announceReload(reason);
  location.reload();
}

/** Repeats the reason for the reload that has just happened, if there was one. */
export function explainReload(): void {
  try {
    const reason = sessionStorage.getItem(STORAGE_KEY);
    sessionStorage.removeItem(STORAGE_KEY);
    if (reason) console.info(`[scopeway] Reloaded the page: ${reason}`);
  } catch {
    // Forbidden.
  }
}
