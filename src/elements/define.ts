import { RouteModule, RoutePage } from './markup.js';
import { RouteOutlet } from './route-outlet.js';
import { RouteShell } from './route-shell.js';
import { ScopeProvider } from './scope-provider.js';

declare global {
  interface HTMLElementTagNameMap {
    'route-shell': RouteShell;
    'scope-provider': ScopeProvider;
    'route-outlet': RouteOutlet;
    'route-module': RouteModule;
    'route-page': RoutePage;
  }
}

// Providers first: an element that is already in the document asks those above it as it is upgraded.
const ELEMENTS = {
  'route-shell': RouteShell,
  'scope-provider': ScopeProvider,
  'route-outlet': RouteOutlet,
  'route-module': RouteModule,
  'route-page': RoutePage,
};

for (const [tag, element] of Object.entries(ELEMENTS)) {
  if (!customElements.get(tag)) customElements.define(tag, element);
}
