import type { Cell, Frame } from './records.js';
import type { Scope } from './scope.js';

export type FeedEvent =
  'opened' | 'closing' | 'closed' | 'made' | 'ready' | 'failed' | 'injected' | 'disposing' | 'disposed';

/**
 * Where scopes announce what they do. `emit` is set only while someone listens, and an optional call
 * does not evaluate its arguments, so the feed otherwise costs one property read.
 */
export const feed: { emit?: (type: FeedEvent, subject: Scope | Cell | Frame) => void } = {};
