import { Detour } from '../navigation/detour.js';
import type { Navigation, NavigationObserver, StepOutcome } from '../navigation/navigation.js';

/** Options of {@link navigationLogger}. */
export interface NavigationLoggerOptions {
  /** Gets each line. Defaults to `console.log`. */
  log?: (line: string) => void;
  /** Also logs each guard, loader, resolver and hook, with how long it took. Defaults to false. */
  steps?: boolean;
}

const since = (start: number) => `(${Math.round(performance.now() - start)} ms)`;

const describeError = (error: unknown) =>
  error instanceof Error || typeof error === 'string' ? String(error) : `a value of type ${typeof error}`;

/** Only what changes a navigation's course is shown: resolved data may be large, or private. */
function describeOutcome(name: string, outcome: StepOutcome): string {
  if ('error' in outcome) {
    const { error } = outcome;
    if (!(error instanceof Detour)) return ` threw ${describeError(error)}`;
    return error.kind === 'notFound' ? ' finds nothing' : ` redirects to ${String(error.target)}`;
  }
  const { value } = outcome;
  if (!/^(can|redirect)/.test(name)) return '';
  if (typeof value === 'string' || value instanceof URL) return ` redirects to ${String(value)}`;
  return value === false ? ' refuses' : '';
}

/** An observer that logs each navigation: its start, the scopes that it opens and closes, and how it ended. */
export function navigationLogger({
  log = (line) => console.log(line),
  steps = false,
}: NavigationLoggerOptions = {}): NavigationObserver {
  const starts = new WeakMap<Navigation, number>();
  // Navigations overlap, so each line says whose it is.
  const write = (navigation: Navigation | undefined, text: string) =>
    log(`#${navigation?.id ?? '-'} ${text}`);
  return {
    onStart(navigation) {
      const { trigger, from, to } = navigation;
      starts.set(navigation, performance.now());
      write(navigation, `${trigger} ${from ? `${from.url} -> ` : ''}${to.url}`);
    },
    onStep({ name, pattern }, navigation) {
      if (!steps) return;
      const start = performance.now();
      return (outcome) =>
        write(navigation, `  ${name} ${pattern}${describeOutcome(name, outcome)} ${since(start)}`);
    },
    didPush: ({ scope }, navigation) => write(navigation, `  open ${scope.name}`),
    didPop: ({ scope }, navigation) => write(navigation, `  close ${scope.name}`),
    onEnd(navigation, result) {
      const start = starts.get(navigation);
      const time = start === undefined ? '' : ` ${since(start)}`;
      const cause = result.status === 'failed' ? `: ${describeError(result.error)}` : '';
      write(navigation, `${result.status} ${navigation.to.url}${time}${cause}`);
    },
  };
}
