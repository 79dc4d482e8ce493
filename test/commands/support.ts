import { Command } from 'scopeway/commands';
import { deferred, flush } from '../support/async.js';

export class NetworkError extends Error {}
export class HttpError extends Error {
  status: number;
  constructor(status) {
    super(`HTTP ${status}`);
    this.status = status;
  }
}

export function resetCommands() {
  Command.hooks.clear();
  Command.hooks.policy = 'opt-out';
  Command.errorMiddleware.clear();
  Command.errorRegistry.clear();
  Command.globalErrorHandler = undefined;
  Command.defaultErrorFilter = 'local-else-global';
}

/** A synchronous command that throws its parameter. */
export const thrower = (options?) =>
  Command.createSync<any, any>((error) => {
    throw error;
  }, options);

/** A command whose runs the test settles. */
export function gated(options?) {
  const runs: any[] = [];
  const command = Command.createAsync<any, any>(
    (param, { signal }) => {
      runs.push({ param, signal, ...deferred() });
      return runs.at(-1).promise;
    },
    { initialValue: 'initial', ...options },
  );
  const resolve = (data?) => (runs.at(-1).resolve(data), flush());
  const reject = (error) => (runs.at(-1).reject(error), flush());
  return { command, runs, resolve, reject };
}
