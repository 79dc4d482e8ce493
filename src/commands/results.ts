import { fail } from '../di/errors.js';
import type { Command } from './command.js';

/** A command of any type, as hooks and handlers see it. */
export type AnyCommand = Command<unknown, unknown>;

/** The whole state of a command. While it runs and after an error, `data` is set only with `keepLastData`. */
export type CommandResult<Param, Data> =
  | { readonly status: 'idle'; readonly param?: Param; readonly data: Data; readonly error?: undefined }
  | { readonly status: 'running'; readonly param: Param; readonly data?: Data; readonly error?: undefined }
  | { readonly status: 'success'; readonly param: Param; readonly data: Data; readonly error?: undefined }
  | { readonly status: 'error'; readonly param: Param; readonly data?: Data; readonly error: unknown };

/** A failed run. */
export interface CommandError<Param = unknown> {
  /** What was thrown, as it was thrown. */
  readonly error: unknown;
  readonly param: Param;
  readonly command: AnyCommand;
}

/** What {@link renderResult} shows for each status. One that is left out shows nothing. */
export interface ResultViews<Param, Data> {
  /** After a success, and when idle unless `idle` is given. */
  data?: (data: Data, param: Param | undefined) => unknown;
  running?: (lastData: Data | undefined, param: Param) => unknown;
  error?: (error: unknown, lastData: Data | undefined, param: Param) => unknown;
  /** Before the first run, after `cancel`, and after an error that the filter dropped. */
  idle?: (data: Data) => unknown;
}

/** Picks the view for a command's result: `renderResult(this.watch(load.results), { running, data, error })`. */
export function renderResult<Param, Data>(
  result: CommandResult<Param, Data>,
  views: ResultViews<Param, Data>,
): unknown {
  switch (result?.status) {
    case 'running':
      return views.running?.(result.data, result.param);
    case 'error':
      return views.error?.(result.error, result.data, result.param);
    case 'idle':
      return views.idle ? views.idle(result.data) : views.data?.(result.data, result.param);
    case 'success':
      return views.data?.(result.data, result.param);
    default:
      return fail('invalid-argument', 'renderResult() takes a result, such as this.watch(command.results).');
  }
}
