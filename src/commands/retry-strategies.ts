import { fail } from '../di/errors.js';

/** A strategy that only sets the delay, and so fits any command. */
export type DelayStrategy = (error: unknown, param: unknown, attempt: number) => { delay: number };

/** Options of the backoff strategies, in milliseconds. */
export interface BackoffOptions {
  /** The first wait. Defaults to 1000. */
  delay?: number;
  /** No wait is longer, apart from jitter. Defaults to 30,000, or to `delay` if that is more. */
  maxDelay?: number;
}

/** Options of {@link exponentialBackoff}. */
export interface ExponentialBackoffOptions extends BackoffOptions {
  /** Each wait is this many times the last. Defaults to 2. */
  factor?: number;
}

/** Options of {@link jitteredBackoff}. */
export interface JitteredBackoffOptions extends ExponentialBackoffOptions {
  /** The most that is added at random to each wait. Defaults to 1000. */
  maxJitter?: number;
}

/** Timers overflow at 2^31 ms and then fire at once. */
export function checkDelay(name: string, delay: number): void {
  if (!(typeof delay === 'number' && delay >= 0 && delay < 2 ** 31)) {
    fail('invalid-argument', `${name} is in milliseconds, from 0 to 2^31 - 1, but is ${delay}.`);
  }
}

function backoff(
  { delay = 1000, maxDelay = Math.max(delay, 30_000) }: BackoffOptions,
  multiplier: (attempt: number) => number,
): DelayStrategy {
  checkDelay('delay', delay);
  if (maxDelay !== Infinity) checkDelay('maxDelay', maxDelay);
  return (_error, _param, attempt) => ({
    delay: delay && Math.min(delay * multiplier(attempt), maxDelay, 2 ** 31 - 1),
  });
}

/** Waits 1, 2, 4, 8, … times `delay`. */
export function exponentialBackoff({
  factor = 2,
  ...options
}: ExponentialBackoffOptions = {}): DelayStrategy {
  if (!(factor >= 1)) fail('invalid-argument', `factor must be 1 or more, but is ${factor}.`);
  return backoff(options, (attempt) => factor ** (attempt - 1));
}

/** Exponential backoff plus a random part, so that clients that failed together do not retry together. */
export function jitteredBackoff({
  maxJitter = 1000,
  ...options
}: JitteredBackoffOptions = {}): DelayStrategy {
  checkDelay('maxJitter', maxJitter);
  const exponential = exponentialBackoff(options);
  return (...args) => ({ delay: exponential(...args).delay + Math.random() * maxJitter });
}

/** Waits 1, 2, 3, 4, … times `delay`. */
export function linearBackoff(options: BackoffOptions = {}): DelayStrategy {
  return backoff(options, (attempt) => attempt);
}

/** Waits `delay` each time. */
export function constantDelay(options: Pick<BackoffOptions, 'delay'> = {}): DelayStrategy {
  return backoff(options, () => 1);
}
