import { fail, isThenable } from '../di/errors.js';
import { observeBlocs } from '../state/bloc-observer.js';
import { Cubit } from '../state/cubit.js';
import { deepEqual, show } from './structural.js';

/** What {@link blocTest} does and expects. */
export interface BlocTestOptions<B extends { readonly state: unknown }> {
  /** Makes the cubit or bloc. */
  build: () => B | PromiseLike<B>;
  /** The state to start from. It is not among the expected ones. */
  seed?: NoInfer<B['state']>;
  act?: (bloc: B) => unknown;
  /** The states in order, compared by class and structure; or a function that asserts on them. */
  expect?: readonly NoInfer<B['state']>[] | ((states: B['state'][]) => unknown);
  /** The errors in order, each a value or a class; or a function that asserts on them. Defaults to none. */
  errors?: readonly unknown[] | ((errors: unknown[]) => unknown);
  /** How many of the first states to leave out. */
  skip?: number;
  /**
   * Milliseconds to go on collecting at the end, to see that nothing more comes. A function in `expect` needs it
   * for states that come late.
   */
  wait?: number;
  /** Milliseconds to wait for as many states and errors as are listed. Defaults to 1000. */
  timeout?: number;
  /** More assertions, before the bloc is closed. */
  verify?: (bloc: B) => unknown;
}

// Taken before a test can install fake timers, which would leave these waits hanging.
const { setTimeout, clearTimeout } = globalThis;

const lengthOf = (expected: unknown) => (Array.isArray(expected) ? expected.length : 0);

const matchesError = (actual: unknown, expected: unknown) =>
  typeof expected === 'function' ? actual instanceof expected : deepEqual(actual, expected);

async function check<T>(
  what: string,
  actual: T[],
  expected: readonly T[] | ((actual: T[]) => unknown),
  matches: (actual: T, expected: T) => boolean,
): Promise<void> {
  if (typeof expected === 'function') {
    if ((await expected(actual)) === false) throw new Error(`The ${what} were refused: ${show(actual)}`);
    return;
  }
  const differing = actual.findIndex((item, i) => i >= expected.length || !matches(item, expected[i] as T));
  if (differing < 0 && actual.length === expected.length) return;
  const index = differing < 0 ? actual.length : differing;
  const message = `The ${what} differ at index ${index}.\n  expected: ${show(expected)}\n  actual:   ${show(actual)}`;
  const cause = actual[index] instanceof Error ? { cause: actual[index] } : undefined;
  // Runners print a diff of `actual` and `expected`.
  throw Object.assign(new Error(message, cause), { name: 'AssertionError', actual, expected });
}

/**
 * Builds a cubit or bloc, acts on it, checks its states and errors, and closes it. It rejects on a mismatch,
 * so it fits any runner: `it('counts', () => blocTest({ build, act, expect: [1] }))`.
 */
export async function blocTest<B extends { readonly state: unknown }>(
  options: BlocTestOptions<B>,
): Promise<void> {
  const {
    build,
    act,
    expect,
    errors: expectedErrors = [],
    skip = 0,
    wait = 0,
    timeout = 1000,
    verify,
  } = options;
  if (!expect && !options.errors && !verify) {
    fail('invalid-argument', 'This blocTest would check nothing. Give it expect, errors or verify.');
  }
  const built = build();
  // No needless `await`: what a constructor starts may emit or fail in the very next microtask.
  const bloc = isThenable(built) ? await built : built;
  if (!(bloc instanceof Cubit)) fail('invalid-argument', 'build must return a Cubit or a Bloc.');
  const states: unknown[] = [];
  const errors: unknown[] = [];
  let onArrival = () => {};
  const record = (list: unknown[], item: unknown) => {
    list.push(item);
    onArrival();
    return true;
  };
  const stopObserving = observeBlocs({
    onError: (source, error) => source === bloc && record(errors, error),
  });
  try {
    if ('seed' in options) bloc.emit(options.seed);
    bloc.subscribe((state) => record(states, state));
    try {
      await act?.(bloc);
    } catch (error) {
      if (!options.errors) throw error;
      errors.push(error);
    }
    await new Promise<void>((resolve) => {
      const timer = setTimeout(resolve, timeout);
      onArrival = () => {
        const areAllIn =
          states.length >= skip + lengthOf(expect) && errors.length >= lengthOf(expectedErrors);
        if (!areAllIn && (options.errors || !errors.length)) return;
        clearTimeout(timer);
        resolve();
      };
      onArrival();
    });
    await new Promise((resolve) => setTimeout(resolve, wait));
    // Errors first: an unexpected one is the likely cause of missing states.
    await check('errors', errors, expectedErrors, matchesError);
    if (expect) await check<unknown>('states', states.slice(skip), expect, (a, b) => deepEqual(a, b));
    await verify?.(bloc);
  } finally {
    stopObserving();
    await Promise.resolve(bloc.close());
  }
}
