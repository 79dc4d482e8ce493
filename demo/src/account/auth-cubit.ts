import { Bind, Cubit, Router, dispatchState, inject } from 'scopeway';
import { OrderStore } from '../orders/order-store.js';
import { SavedUser } from './saved-user.js';
import { type AuthListener, CurrentUser, type User } from './user.js';

const SESSION = 'session';

/** Who is signed in. It pushes and pops the session's scope, and each of those enters the routes afresh. */
export class AuthCubit extends Cubit<User | undefined> {
  #locator = inject(Router).locator;
  #saved = inject(SavedUser);

  constructor() {
    super(undefined);
    dispatchState(this, (bloc: AuthListener, user) => (user ? bloc.onSignIn?.(user) : bloc.onSignOut?.()));
  }

  /** Signs in whoever was signed in before the page was reloaded. */
  async restore() {
    if (this.#saved.state) await this.signIn(this.#saved.state);
  }

  /** If the database does not open, this rejects, the scope is rolled back and nobody has been told. */
  async signIn(user: User) {
    await this.#locator.pushScope({
      name: SESSION,
      bindings: [Bind.value(CurrentUser, user), OrderStore],
      // After the scope is ready and before the routes are entered afresh, so the old cart can still hear it.
      onInit: () => this.#become(user),
    });
  }

  async signOut() {
    this.#become(undefined);
    await this.#locator.popScopesTill(SESSION);
  }

  #become(user: User | undefined) {
    this.#saved.save(user);
    this.emit(user);
  }
}
