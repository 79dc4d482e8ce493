import { type Guard, inject } from 'scopeway/core';
import { Session } from './session.js';

const isSignedIn = () => !!inject(Session, { optional: true });

export const signInUrl = (next: string) => `/login?${new URLSearchParams({ next })}`;

export const signedIn: Guard = ({ url }) => isSignedIn() || signInUrl(url);

/** Signing in runs this again, which is what sends the user on. */
export const signedOut: Guard = ({ query }) => {
  const next = query.get('next') ?? '';
  // The router would refuse another site with an error. The home page is the kinder answer.
  return !isSignedIn() || (/^\/(?![/\\])/.test(next) ? next : '/');
};

/** RealWorld sends a guest from the feed to plain `/login`. */
export const signedInForFeed: Guard = () => isSignedIn() || '/login';
