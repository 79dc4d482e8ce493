// First, so that a shell that is in the document already can answer the inspector inside it.
import '../elements/define.js';
import { startRecording } from './recorder.js';
import { ScopeInspector } from './scope-inspector.js';

export type { Dock, Theme } from './preferences.js';
export type * from './snapshot.js';
export { ScopeInspector };

declare global {
  interface HTMLElementTagNameMap {
    'scope-inspector': ScopeInspector;
  }
}

// A second copy leaves the work to the first, and a server that renders the app has nothing to inspect.
if (globalThis.document && !customElements.get('scope-inspector')) {
  startRecording();
  customElements.define('scope-inspector', ScopeInspector);
}
