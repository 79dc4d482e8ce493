import type { Route } from 'scopeway';
import { pageTitle } from '../ui/format.js';
import { signedOut } from './guards.js';
import { SignInPage } from './sign-in-page.js';
import { StaffOnlyPage } from './staff-only-page.js';

export const signInRoute: Route = {
  path: 'sign-in',
  component: SignInPage,
  ssr: false,
  canActivate: signedOut,
  title: pageTitle('Sign in'),
};

export const staffOnlyRoute: Route = {
  path: 'staff-only',
  component: StaffOnlyPage,
  title: pageTitle('Staff only'),
};
