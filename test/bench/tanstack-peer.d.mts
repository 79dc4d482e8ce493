import type { CreateMatcher, MountApp } from './router-app.js';

export const tanStackApp: MountApp;
export const tanStackMatcher: CreateMatcher;
