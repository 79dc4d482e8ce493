import { WatchingElement } from 'scopeway/core';

/** Renders without a shadow root: one style sheet serves the app, and RealWorld's tests query the document. */
export class LightElement extends WatchingElement {
  protected override createRenderRoot() {
    return this;
  }
}
