import { TabCubit } from '../ui/tab-cubit.js';
import type { User } from './user.js';

/** Whom to sign in again after a reload. Nobody counts as signed in until the session's scope has opened. */
export class SavedUser extends TabCubit<User | undefined> {
  constructor() {
    super('user', undefined, ({ name }) => typeof name === 'string');
  }

  save(user: User | undefined) {
    this.emit(user);
  }
}
