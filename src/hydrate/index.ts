// First, so that it is in place before any element is defined.
import './definitions.js';
import '../elements/define.js';

export { type HydrateOptions, hydrate } from './hydrate.js';
