import { type Plugin, version } from 'vite';
import { fail } from './errors.js';
import { building } from './hooks/build.js';
import { compiling } from './hooks/compile.js';
import { instrumenting } from './hooks/hot.js';
import { optimizeDepsFor } from './hooks/optimize-deps.js';
import { rendering } from './hooks/render.js';
import { serving } from './hooks/serve.js';
import { type ScopewayOptions, checkOptions, wantsHot } from './options.js';
import { Session } from './session.js';

const OLDEST_VITE = 5;

/**
 * Generates `virtual:scopeway` from the app's annotations, checks its wiring, lowers standard decorators,
 * and applies edits without losing the app's state. Add it to Vite's `plugins`.
 */
export function scopeway(options: ScopewayOptions = {}): Plugin[] {
  if (parseInt(version) < OLDEST_VITE) {
    fail(
      'unsupported-vite',
      `it needs Vite ${OLDEST_VITE} or later, and this is ${version}. Upgrade Vite, or list the classes by hand.`,
    );
  }
  checkOptions(options);
  let session: Session;
  const current = () => session;

  const setUp: Plugin = {
    name: 'scopeway',
    enforce: 'pre',
    config: (config, { command, isPreview }) => ({
      ...(options.server && command === 'serve' && !isPreview && { appType: 'custom' }),
      optimizeDeps: optimizeDepsFor(options, config, wantsHot(options, config, command)),
      // A worker is built on its own, with none of the app's plugins.
      worker: { plugins: () => compiling(current) },
      // Unless it lowers them itself, Vite 5's compiler drops the standard decorators of fields that it moves.
      ...(parseInt(version) === 5 &&
        config.esbuild !== false && { esbuild: { supported: { decorators: false } } }),
    }),
    configResolved(config) {
      session = new Session(options, config);
    },
  };
  const optional = options.server ? [rendering(current)] : [];
  return [
    setUp,
    building(current),
    serving(current),
    ...optional,
    ...instrumenting(current),
    ...compiling(current),
  ];
}
