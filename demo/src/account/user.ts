import { token } from 'scopeway';

export interface User {
  readonly name: string;
  readonly isStaff: boolean;
}

/** Bound only in the session's scope, so whatever injects it never has to ask whether anyone is signed in. */
export const CurrentUser = token<User>('CurrentUser');

/** Any cubit or bloc that has one of these methods is called, including one that is made later. */
export interface AuthListener {
  onSignIn?(user: User): void;
  onSignOut?(): void;
}
