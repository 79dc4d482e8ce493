import type { Route } from 'scopeway';
import { AppFrame } from '../app/app-frame.js';
import { routes } from '../app/routes.js';

/** A server draws routes and nothing else, so here the frame is the outermost route. */
export const framedRoutes: Route[] = [
  {
    name: 'frame',
    component: AppFrame,
    head: () => ({
      meta: [
        { name: 'description', content: "A small bookshop that shows Scopeway's routes and scopes at work." },
      ],
    }),
    children: routes,
  },
];
