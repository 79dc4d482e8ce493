import { Command } from 'scopeway/commands';
import { Cubit } from 'scopeway/core';
import { ApiError } from '../api/http.js';

/** The last failure of a command whose page does not show errors itself, such as a click on Follow. */
export class ToastCubit extends Cubit<string | undefined> {
  constructor() {
    super(undefined);
    Command.errorRegistry.on(ApiError, ({ message }) => this.emit(message));
  }

  dismiss = () => this.emit(undefined);
}
