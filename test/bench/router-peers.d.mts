import type { CreateMatcher, MountApp } from './router-app.js';

export const apps: Record<string, MountApp>;
export const matchers: Record<string, CreateMatcher>;
