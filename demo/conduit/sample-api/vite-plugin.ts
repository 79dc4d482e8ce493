import { createRequestListener } from '@remix-run/node-fetch-server';
import type { Plugin, PreviewServer, ViteDevServer } from 'vite';
import { createSampleApi } from './api.js';
import { SAMPLE_PASSWORD } from './sample-data.js';

/** Serves the sample API under `/api`, beside the app, in `vite` and `vite preview`. */
export function sampleApi(): Plugin {
  function serve({ middlewares, config }: ViteDevServer | PreviewServer) {
    const listener = createRequestListener(createSampleApi());
    middlewares.use((request, response, next) =>
      request.url?.startsWith('/api/') ? listener(request, response) : next(),
    );
    config.logger.info(`Sample API, in memory. Sign in as sample-baker@example.com with ${SAMPLE_PASSWORD}.`);
  }
  return { name: 'conduit-sample-api', configureServer: serve, configurePreviewServer: serve };
}
