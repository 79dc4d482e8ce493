export { type BlocTestOptions, blocTest } from './bloc-test.js';
export { type CollectOptions, type Collector, collect } from './collect.js';
export { MockCommand, type MockOutcome } from './mock-command.js';
