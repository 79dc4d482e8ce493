import type { Contender } from './harness.js';

export function lookups(depth: number): Contender[];
export function lives(): Contender[];
