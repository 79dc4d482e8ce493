// What importing `scopeway` does: it gives the elements every feature, and defines them.
import { allFeatures } from '../router/full-router.js';
import { defineElements, extensions } from './extensions.js';
import { withLitRoutes } from './features/lit-routes.js';
import { withMarkupRoutes } from './features/markup.js';
import { withNavigators } from './features/navigators.js';
import { RouteOutlet } from './route-outlet.js';
import { RouteShell } from './route-shell.js';
import { ScopeProvider } from './scope-provider.js';

extensions.features = [...allFeatures(), withLitRoutes(), withNavigators(), withMarkupRoutes()];

// Providers first: an element that is already in the document asks those above it as it is upgraded.
defineElements({ 'route-shell': RouteShell, 'scope-provider': ScopeProvider, 'route-outlet': RouteOutlet });
