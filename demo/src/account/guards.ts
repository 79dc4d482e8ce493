import { type Guard, inject, redirect } from 'scopeway';
import { AuthCubit } from './auth-cubit.js';

export const signedIn: Guard = ({ url }) =>
  inject(AuthCubit).state ? true : `/shop/sign-in?${new URLSearchParams({ next: url })}`;

/** Signing in runs this again, which is what sends the user on. The router refuses a `next` on another site. */
export const signedOut: Guard = ({ query }) =>
  inject(AuthCubit).state ? query.get('next') || '/shop' : true;

export const staffOnly: Guard = () => inject(AuthCubit).state?.isStaff || redirect('/shop/staff-only');
