import { inject, token } from 'scopeway/di';
import { errorOf } from '../support/async.js';

/** A class that logs `+name` when made and `-name` when disposed, after injecting what `needs` lists. */
export function service(name: string, log: string[], needs: () => any[] = () => []) {
  class Service {
    dependencies = needs().map((each) => inject(each) as any);
    constructor() {
      log.push(`+${name}`);
    }
    dispose(): unknown {
      return void log.push(`-${name}`);
    }
  }
  return Object.defineProperty(Service, 'name', { value: name });
}

/** A token of any type for each name. */
export const tokens = (...names: string[]): any[] => names.map((name) => token<any, any[]>(name));

/** `count` tokens named T0, T1, ... */
export const manyTokens = (count: number) => tokens(...Array.from({ length: count }, (_, i) => `T${i}`));

export const codeOf = async (action: Parameters<typeof errorOf>[0]) => (await errorOf(action)).code;

export const never = () => new Promise<never>(() => undefined);

export function throwing(error: unknown) {
  return (): never => {
    throw error;
  };
}

/** Says later whether a promise has settled. */
export function watchSettling(promise: Promise<unknown>) {
  const watch = { settled: false };
  const mark = () => (watch.settled = true);
  promise.then(mark, mark);
  return watch;
}
