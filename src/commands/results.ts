import { advice } from '../di/development.js';
import { fail } from '../di/errors.js';
import type { Command } from './command.js';

/** A command of any type, as hooks and handlers see it. */
export type AnyCommand = Command<unknown, unknown>;

/** The whole state of a command. While it runs and after an error, `data` is set only with `keepLastData`. */
export type CommandResult<Param, Data, Value = Data> =
  | { readonly status: 'idle'; readonly param?: Param; readonly data: Value; readonly error?: undefined }
  | { readonly status: 'running'; readonly param: Param; readonly data?: Value; readonly error?: undefined }
  | { readonly status: 'success'; readonly param: Param; readonly data: Data; readonly error?: undefined }
  | { readonly status: 'error'; readonly param: Param; readonly data?: Value; readonly error: unknown };

/** A failed run. */
export interface CommandError<Param = unknown> {
  /** What was thrown, as it was thrown. */
  readonly error: unknown;
  readonly param: Param;
  readonly command: AnyCommand;
}

/** What {@link renderResult} shows for each status. One that is left out shows nothing. */
export interface ResultViews<Param, Data, Value = Data> {
  /** After a success, and when idle unless `idle` is given. */
  data?: (data: Data, param: Param | undefined) => unknown;
  running?: (lastData: Value | undefined, param: Param) => unknown;
  error?: (error: unknown, lastData: Value | undefined, param: Param) => unknown;
  /** Before the first run, after `cancel`, and after an error that the filter dropped. */
  idle?: (data: Value) => unknown;
}

/** Picks the view for a command's result: `renderResult(this.watch(load.results), { running, data, error })`. */
export function renderResult<Param, Data, Value>(
  result: CommandResult<Param, Data, Value>,
  views: NoInfer<ResultViews<Param, Data, Value> & { idle: unknown }>,
): unknown;
/** Without `idle`, the `data` view gets the initial value too. */
export function renderResult<Param, Data, Value>(
  result: CommandResult<Param, Data, Value>,
  views: NoInfer<ResultViews<Param, Data | Value, Value>>,
): unknown;
export function renderResult(
  result: CommandResult<unknown, unknown>,
  views: ResultViews<unknown, unknown>,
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
      return fail(
        'invalid-argument',
        `renderResult() takes a result${advice(', such as this.watch(command.results)')}.`,
      );
  }
}
