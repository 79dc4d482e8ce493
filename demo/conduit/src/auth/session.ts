import { Cubit } from 'scopeway/core';
import type { User } from '../api/types.js';

/** The user who is signed in. Only the sign-in scope binds it, so a page for guests too asks with `optional`. */
export class Session extends Cubit<User> {}
