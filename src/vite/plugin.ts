import { posix } from 'node:path';
import {
  type DevEnvironment,
  type Plugin,
  type ResolvedConfig,
  type Rolldown,
  createIdResolver,
  normalizePath,
} from 'vite';
import type { Analysis } from './analysis.js';
import { MAY_NEED_LOWERING, inlineAnnotations, lowerDecorators } from './generating/decorators.js';
import { NOT_SOURCES, type ScopewayOptions, checkOptions, settingsOf } from './options.js';
import type { Resolve } from './reading/project.js';
import { withoutBom } from './reading/read-file.js';
import { Session } from './session.js';
import { VIRTUAL_ID } from './reading/summary.js';

const APP_SCRIPTS = { include: /\.(?:[cm]?[jt]s|[jt]sx)(?:\?|$)/, exclude: /\/node_modules\// };

/**
 * Generates `virtual:scopeway` from the app's annotations, checks its wiring, and lowers standard decorators.
 * Add it to Vite's `plugins`.
 */
export function scopeway(options: ScopewayOptions = {}): Plugin[] {
  checkOptions(options);
  return [wiring(options), lowering()];
}

function wiring(options: ScopewayOptions): Plugin {
  let config: ResolvedConfig;
  let session: Session;
  let resolve: Resolve;
  /** The code that each virtual module was last served with. */
  const served = new Map<string, string | undefined>();
  let isOverlayShown = false;

  /** Vite's own resolver comes first because, unlike the whole chain of plugins, it starts no pre-bundling. */
  function resolverFor(context: Rolldown.PluginContext): Resolve {
    const quietly = createIdResolver(config);
    return async (source, importer) => {
      try {
        return (
          (await quietly(context.environment, source, importer)) ??
          (await context.resolve(source, importer))?.id
        );
      } catch {
        // Vite reports an import that cannot be resolved when it meets it, and only if the app does use it.
        return undefined;
      }
    };
  }

  function showProblems({ hot }: DevEnvironment, analysis: Analysis): boolean {
    const error = session.errorOf(analysis);
    if (error) hot.send({ type: 'error', err: { ...error, message: error.message, stack: '' } });
    return !!error;
  }

  function logProblems(analysis: Analysis): void {
    const error = session.errorOf(analysis);
    if (error) config.logger.error(error.message, { timestamp: true });
  }

  return {
    name: 'scopeway',
    enforce: 'pre',

    config({ root = '.', optimizeDeps }) {
      if (optimizeDeps?.entries) return undefined;
      // Vite's search for dependencies stops at a virtual module, and finding one later reloads the page.
      const settings = settingsOf(options, root);
      const folders = settings.folders.map((folder) => posix.relative(settings.root, folder) || '.');
      const sources = folders.map((folder) => `${folder}/**/*.{js,jsx,mjs,ts,tsx,mts}`);
      return {
        optimizeDeps: { entries: ['**/*.html', ...sources, ...NOT_SOURCES.map((glob) => `!${glob}`)] },
      };
    },

    configResolved(resolved) {
      config = resolved;
      session = new Session(settingsOf(options, config.root), config.logger);
    },

    configureServer({ environments: { client }, watcher }) {
      watcher.add(settingsOf(options, config.root).folders);
      client.hot.on('vite:client:connect', () => {
        const show = (analysis: Analysis) => void (isOverlayShown = showProblems(client, analysis));
        session.analysis(resolve).then(show, (error: Error) => config.logger.error(error.message));
      });
    },

    async buildStart() {
      resolve = resolverFor(this);
      const analysis = await session.analysis(resolve);
      if (config.command === 'serve') return logProblems(analysis);
      if (this.meta.watchMode) {
        for (const path of [...settingsOf(options, config.root).folders, ...session.project.files.keys()])
          this.addWatchFile(path);
      }
      const error = session.errorOf(analysis);
      if (error) throw error;
    },

    watchChange(id, { event }) {
      if (config.command === 'build') session.noteChange(normalizePath(id), event);
    },

    async hotUpdate({ file, type, read, server }) {
      if (this.environment.name !== 'client') return undefined;
      // An editor may empty a file before it writes it; `read` waits for the text.
      if (type === 'update' && session.project.files.has(file)) await Promise.resolve(read()).catch(() => {});
      if (!session.noteChange(file, type)) return undefined;
      const analysis = await session.analysis(resolve);
      const stale = [...served].filter(([id, code]) => code !== analysis.modules?.get(id));
      for (const { moduleGraph } of Object.values(server.environments)) {
        for (const [id] of stale) {
          const module = moduleGraph.getModuleById(`\0${id}`);
          if (module) moduleGraph.invalidateModule(module);
        }
      }
      logProblems(analysis);
      const wasShown = isOverlayShown;
      isOverlayShown = showProblems(this.environment, analysis);
      if (!isOverlayShown && !wasShown && !stale.length) return undefined;
      if (!isOverlayShown) this.environment.hot.send({ type: 'full-reload' });
      return [];
    },

    resolveId: {
      filter: { id: /^virtual:scopeway(\/|$)/ },
      handler: (id) => `\0${id}`,
    },

    load: {
      filter: { id: /^\0virtual:scopeway(\/|$)/ },
      async handler(resolvedId) {
        const id = resolvedId.slice(1);
        const analysis = await session.analysis(resolve);
        const code = analysis.modules?.get(id);
        served.set(id, code);
        if (code !== undefined) return code;
        if (!analysis.modules) throw session.errorOf(analysis);
        const group = id.slice(VIRTUAL_ID.length + 1);
        const known = [...analysis.modules.keys()].join(', ');
        return this.error(
          `No binding is in the scope "${group}". Annotate one with { scope: '${group}' }, or import one of: ${known}.`,
        );
      },
    },

    transform: {
      filter: { id: APP_SCRIPTS, code: 'scopeway/annotations' },
      handler(code, id) {
        const file = session.project.files.get(id);
        const inlined = file?.text === withoutBom(code) ? inlineAnnotations(file) : undefined;
        return inlined === undefined ? undefined : { code: inlined, map: null };
      },
    },
  };
}

/** Runs after Vite has compiled TypeScript, and with it any decorators under `experimentalDecorators`. */
function lowering(): Plugin {
  return {
    name: 'scopeway:decorators',
    transform: {
      filter: { id: APP_SCRIPTS, code: MAY_NEED_LOWERING },
      handler(code, id) {
        const { command, build } = this.environment.config;
        return lowerDecorators(code, id, command === 'serve' || !!build.sourcemap);
      },
    },
  };
}
