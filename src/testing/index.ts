export { type BlocTestOptions, blocTest } from './bloc-test.js';
export { type CollectOptions, type Collector, collect } from './collect.js';
export { MockCommand, type MockOutcome } from './mock-command.js';
export type { OverrideOptions } from './overrides.js';
export { type MountOptions, type TestApp, mountRoutes } from './test-app.js';
export { type TestScope, type TestScopeOptions, createTestScope } from './test-scope.js';
