// Hot updates in the browser. The Vite plugin imports this into the app's modules under its dev server; an app never does.
import { inspect } from '../di/inspect.js';
import { Loading } from './loading.js';
import { interceptDefinitions } from './elements/definitions.js';
import type { Manifest } from './manifest.js';
import { followHoldings, followProducts } from './routes/holdings.js';
import { followInstances } from './routes/instances.js';
import { followRouters } from './routes/routers.js';
import { afterUpdate, beforeUpdate, hasUpdated, sweep } from './schedule.js';
import { announceReload, explainReload } from './unsound.js';

interface Payload {
  readonly updates?: readonly { readonly type: string }[];
  readonly reason?: string;
  readonly path?: string;
  readonly triggeredBy?: string;
}

/** What is needed of Vite's `import.meta.hot`. */
interface Channel {
  on(event: string, listener: (payload: Payload) => void): void;
  send(event: string): void;
}

/** A worker shares the app's modules, and only runs them. */
const isInPage = typeof document !== 'undefined';

/** @internal Called once, before any of the app's modules runs. */
export function connect(channel: Channel): void {
  if (!isInPage) return;
  explainReload();
  interceptDefinitions({ hasUpdated: () => hasUpdated, onOutdated: sweep });
  followHoldings();
  inspect((event) => {
    followInstances(event);
    followProducts(event);
    followRouters(event);
  });
  const hasScripts = ({ updates = [] }: Payload) => updates.some(({ type }) => type === 'js-update');
  channel.on('vite:beforeUpdate', (payload) => beforeUpdate(hasScripts(payload)));
  channel.on('vite:afterUpdate', (payload) => {
    void afterUpdate(hasScripts(payload)).then(() => channel.send('scopeway:updated'));
  });
  channel.on('scopeway:reload', ({ reason = '' }) => announceReload(reason));
  channel.on('vite:beforeFullReload', ({ path = '', triggeredBy = path.endsWith('.html') ? path : '' }) => {
    const isOfOtherPage =
      path.endsWith('.html') && !location.pathname.includes(path.replace(/index\.html$/, ''));
    if (!isOfOtherPage)
      announceReload(triggeredBy ? `${triggeredBy} has changed.` : 'Vite has asked for it.');
  });
}

/** @internal Called at the top of each of the app's modules. */
export const begin = (manifest: string, url: string): Loading =>
  new Loading(JSON.parse(manifest) as Manifest, url, isInPage);
