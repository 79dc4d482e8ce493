import { readdirSync } from 'node:fs';
import { type Plugin, type ResolvedConfig, type ViteDevServer, normalizePath, version } from 'vite';
import type { Verdict } from '../analysis.js';
import type { Session } from '../session.js';

type Change = Parameters<Session['noteChange']>;

/** Keeps the virtual modules and the error overlay of a dev server current. */
export function serving(current: () => Session): Plugin {
  let server: ViteDevServer;
  let isOverlayShown = false;

  function showProblems(verdict: Verdict): void {
    const error = current().errorOf(verdict);
    if (error) server.ws.send({ type: 'error', err: { ...error, message: error.message, stack: '' } });
    isOverlayShown = !!error;
  }

  function logProblems(verdict: Verdict): void {
    const error = current().errorOf(verdict);
    if (error) current().config.logger.error(error.message, { timestamp: true });
  }

  /** Returns whether the browser has been told all that it needs. */
  async function update([path, event]: Change, read?: () => unknown): Promise<boolean> {
    const session = current();
    // An editor may empty a file before it writes it; `read` waits for the text.
    if (event === 'update' && session.project.files.has(path))
      await Promise.resolve(read?.()).catch(() => {});
    if (!session.noteChange(path, event)) return false;
    const verdict = await session.checkServed();
    const isStale = await invalidateStale(session, server);
    const wasShown = isOverlayShown;
    logProblems(verdict);
    showProblems(verdict);
    if (!isOverlayShown && (wasShown || isStale)) server.ws.send({ type: 'full-reload' });
    return isOverlayShown || wasShown || isStale;
  }

  const logFailure = (error: Error) => current().config.logger.error(error.message);

  return {
    name: 'scopeway:serve',
    enforce: 'pre',
    apply: 'serve',

    configureServer(started) {
      server = started;
      const session = current();
      session.inputs = new Set(inputsOf(session.config));
      server.watcher.add(session.settings.folders);
      server.ws.on('connection', () => void current().checkServed().then(showProblems, logFailure));
      // Vite 5 tells plugins only of edits.
      if (parseInt(version) > 5) return;
      server.watcher.on('add', (path) => void update([normalizePath(path), 'create']).catch(logFailure));
      server.watcher.on('unlink', (path) => void update([normalizePath(path), 'delete']).catch(logFailure));
    },

    async buildStart() {
      current().project.resolver.context = this;
      logProblems(await current().checkServed());
    },

    // A dev server serves any page that is asked for, whether or not a build would have it.
    transformIndexHtml: {
      order: 'pre',
      async handler(_, { filename }) {
        const session = current();
        if (session.inputs.has(filename) || session.project.fileOf(filename)) return;
        session.inputs = new Set([...session.inputs, filename]);
        logProblems(await session.checkServed());
        await invalidateStale(session, server);
      },
    },

    async hotUpdate({ file, type, read }) {
      return this.environment.name === 'client' && (await update([file, type], read)) ? [] : undefined;
    },

    // Only Vite 5 calls this, since later ones prefer `hotUpdate`.
    async handleHotUpdate({ file, read }) {
      return (await update([file, 'update'], read)) ? [] : undefined;
    },
  };
}

/** The entries that a build would have, and the pages in the root. */
function inputsOf(config: ResolvedConfig): string[] {
  const pages = readdirSync(config.root).filter((name) => name.endsWith('.html'));
  // Vite 5 has no environments.
  const configured = [config, ...Object.values(config.environments ?? {})].flatMap(({ input, build }) => {
    const { rollupOptions, lib, ssr } = build;
    return [input, rollupOptions.input, lib && lib.entry, typeof ssr === 'string' && ssr];
  });
  return [
    ...pages,
    ...configured.flatMap((each) => (typeof each === 'string' ? each : Object.values(each || {}))),
  ];
}

/** Makes Vite forget the modules that it would now be given differently. Returns whether there were any. */
async function invalidateStale(session: Session, server: ViteDevServer): Promise<boolean> {
  const { modules } = await session.analysis();
  const { served, project } = session;
  const stale = [
    ...[...served.code].filter(([id, code]) => code !== modules?.codeOf(id)).map(([id]) => `\0${id}`),
    ...[...served.ids]
      .filter(([importer, id]) => modules && id !== modules.rootIdFor(project.fileOf(importer)))
      .map(([importer]) => importer),
  ];
  const environments = Object.values(server.environments ?? { only: server });
  for (const id of stale) {
    for (const { moduleGraph } of environments) {
      const module = moduleGraph.getModuleById(id);
      if (module) moduleGraph.invalidateModule(module);
    }
    served.ids.delete(id);
    served.code.delete(id.slice(1));
  }
  return stale.length > 0;
}
