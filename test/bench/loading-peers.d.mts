import type { DeepLink } from './loading.bench.js';

export const tanStack: DeepLink;
