import { evaluateWanted } from './code/evaluate.js';
import { type Module, modules } from './code/modules.js';
import { type HotUpdate, announce, hideError, newUpdate, showError } from './report.js';
import { hasFailedLoad } from './routes/routers.js';
import { Unsound, isReloading, reload } from './unsound.js';
import { updatePage } from './update.js';

/** How many milliseconds an update may wait for the app's own hooks, resolvers and guards. */
const PATIENCE = 20_000;

/** The URLs of edited modules that could not be imported, by id. */
export const unloadable = new Map<string, string>();
export let hasUpdated = false;

/** Files whose new code has been evaluated, and that no update has reported yet. */
const evaluated = new Set<string>();
/** What evaluating the newest code has thrown. */
let failure: { error: unknown } | undefined;
/** What the last update has thrown, which stays on show until one works. */
let shown: { error: unknown } | undefined;
/** Code has been evaluated, or an update has failed, since the page last agreed with the code. */
let isOwed = false;
/** Vite is between the start and the end of an update, which may bring several modules. */
let isReceiving = false;
let running: Promise<void> | undefined;
let isDue = false;

export const isUpdating = (): boolean => isReceiving || !!running;

/** A new version of a module has been loaded. Modules that load after it must find its values. */
export function evaluate(): void {
  try {
    for (const file of evaluateWanted()) evaluated.add(file);
    failure = undefined;
  } catch (error) {
    failure = { error };
  }
  isOwed ||= evaluated.size > 0;
  // Outside an update, a lazy route has brought a newer version along.
  if (!isReceiving && (evaluated.size || failure)) void schedule();
}

export function beforeUpdate(hasScripts: boolean): void {
  if (!hasScripts) return;
  hasUpdated = isReceiving = true;
  const broken = [...modules.values()].find(({ hasThrown }) => hasThrown);
  if (broken) reload(`${broken.manifest.file} threw as it was loaded.`);
  else if (hasFailedLoad) reload('the code of a lazy route had failed to load.');
}

export async function afterUpdate(hasScripts: boolean): Promise<void> {
  if (hasScripts) {
    isReceiving = false;
    await schedule();
    // Vite clears its overlay at every update, of a style sheet too.
  } else if (shown && !running) showError(shown.error);
}

/** Nothing imports a module any more, so whatever is wrong with it has ceased to matter. */
export function forget(module: Module): void {
  const wasInTheWay = unloadable.delete(module.id) || !!module.wanted;
  Object.assign(module, { isPruned: true, wanted: undefined });
  if (!wasInTheWay) return;
  evaluate();
  if (!isReceiving) void schedule();
}

/** An element of a replaced class has come back into the document, as from Lit's `cache`. */
export function sweep(): void {
  if (isUpdating() || shown) return;
  isOwed = true;
  void schedule();
}

/** Updates follow one another, and edits that come meanwhile share the next. */
function schedule(): Promise<void> {
  isDue = true;
  return (running ??= Promise.resolve().then(async () => {
    while (isDue && !isReloading) await run();
    running = undefined;
  }));
}

async function run(): Promise<void> {
  const update = newUpdate();
  const start = performance.now();
  const timer = setTimeout(reload, PATIENCE, 'a hook, resolver or guard has held the update up.');
  try {
    await importAgain().finally(() => (isDue = false));
    if (failure) throw failure.error;
    if (isReloading) return;
    shown = undefined;
    hideError();
    if (isOwed) await apply(update);
  } catch (error) {
    if (error instanceof Unsound) return reload(error.message);
    const waiting = [...modules.values()].filter(({ id, wanted }) => wanted ?? unloadable.has(id));
    update.files.push(...waiting.map(({ manifest }) => manifest.file));
    update.error = String(error);
    shown = { error };
    console.error(error);
    showError(error);
  } finally {
    clearTimeout(timer);
  }
  update.milliseconds = performance.now() - start;
  announce(update);
}

async function apply(update: HotUpdate): Promise<void> {
  update.files.push(...evaluated);
  evaluated.clear();
  // What an element throws in rendering, or as it is upgraded, is thrown at nobody.
  const errors: unknown[] = [];
  const listening = new AbortController();
  addEventListener('unhandledrejection', ({ reason }) => errors.push(reason), listening);
  addEventListener('error', ({ error }) => void (error && errors.push(error)), listening);
  const isOvertaken = () => isDue || isReceiving;
  try {
    await updatePage(update, errors, isOvertaken);
    isOwed = isOvertaken();
  } finally {
    listening.abort();
  }
}

/** Vite keeps to itself why a module did not load, and does not try again when one that it imports is mended. */
async function importAgain(): Promise<void> {
  for (const [id, url] of unloadable) {
    const [path, query = ''] = url.split('?');
    const others = query.split('&').filter((each) => each && !each.startsWith('t='));
    try {
      await import(/* @vite-ignore */ `${path}?${[`t=${Date.now()}`, ...others].join('&')}`);
    } catch (error) {
      // It may have been deleted, and have ceased to be imported meanwhile.
      if (unloadable.has(id)) throw error;
    }
    unloadable.delete(id);
  }
}
