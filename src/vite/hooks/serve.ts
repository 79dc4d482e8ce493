import { readdirSync } from 'node:fs';
import { posix } from 'node:path';
import { type Plugin, type ResolvedConfig, type ViteDevServer, normalizePath, version } from 'vite';
import type { Verdict } from '../analysis.js';
import type { Session } from '../session.js';
import { type GraphNode, obstacleTo } from './hot.js';

/** How many milliseconds the check of an edit waits for a page to say that it has applied it. */
const CHECK_DELAY = 1000;

type Change = Parameters<Session['noteChange']>;

/** Keeps the virtual modules and the error overlay of a dev server current. */
export function serving(current: () => Session): Plugin {
  let server: ViteDevServer;
  let isOverlayShown = false;
  let dueCheck: ReturnType<typeof setTimeout> | undefined;

  function showProblems(verdict: Verdict): void {
    const error = current().errorOf(verdict);
    if (error) server.ws.send({ type: 'error', err: { ...error, message: error.message, stack: '' } });
    isOverlayShown = !!error;
  }

  function logProblems(verdict: Verdict): void {
    const error = current().errorOf(verdict);
    if (error) current().config.logger.error(error.message, { timestamp: true });
  }

  /** Checks the app as it is now, and tells the browser. Returns whether that is all that it needs. */
  async function check(): Promise<boolean> {
    const session = current();
    const verdict = await session.checkServed();
    // Half an app generates nothing, and a hot page goes on with what it has.
    const isWhole = !session.isHot || !!(await session.analysis()).modules;
    const stale = isWhole ? await invalidateStale(session, server) : [];
    const wasShown = isOverlayShown;
    const isHot = session.isHot && stale.every((id) => id.startsWith('\0'));
    if (isHot) {
      // This clears the overlay. Vite reloads a page whose first update finds one there, as if it had never started.
      if (wasShown || verdict.problems.length) server.ws.send({ type: 'update', updates: [] });
      for (const id of stale) await sendAgain(server, id);
    }
    logProblems(verdict);
    showProblems(verdict);
    if (isHot) return false;
    if (!isOverlayShown && (wasShown || stale.length)) server.ws.send({ type: 'full-reload' });
    return isOverlayShown || wasShown || stale.length > 0;
  }

  function checkIfDue(): void {
    if (!dueCheck) return;
    clearTimeout(dueCheck);
    dueCheck = undefined;
    check().catch(logFailure);
  }

  /** Returns whether the browser has been told all that it needs. */
  async function update([path, event]: Change, read?: () => unknown, modules: readonly GraphNode[] = []) {
    const session = current();
    // An editor may empty a file before it writes it; `read` waits for the text.
    if (event === 'update' && (session.project.files.has(path) || modules.length))
      await Promise.resolve(read?.()).catch(() => {});
    const matters = session.noteChange(path, event);
    const obstacle = session.isHot ? obstacleTo(session, modules) : undefined;
    if (obstacle) reloadPage(server, `${posix.relative(session.settings.root, path)} ${obstacle}.`);
    if (!matters) return !!obstacle;
    // The check takes longer the larger the app is, so the page is served first.
    const isAwaited =
      server.ws.clients.size > 0 && modules.some(({ id }) => session.served.hot.has(id ?? ''));
    if (obstacle || !isAwaited || event !== 'update') return (await check()) || !!obstacle;
    clearTimeout(dueCheck);
    dueCheck = setTimeout(checkIfDue, CHECK_DELAY);
    return false;
  }

  const logFailure = (error: Error) => current().config.logger.error(error.message);

  return {
    name: 'scopeway:serve',
    enforce: 'pre',
    apply: 'serve',

    configureServer(started) {
      server = started;
      const session = current();
      session.inputs = new Set([...inputsOf(session.config), ...[session.settings.server || []].flat()]);
      server.watcher.add(session.settings.folders);
      server.ws.on('connection', () => void current().checkServed().then(showProblems, logFailure));
      server.ws.on('scopeway:updated', checkIfDue);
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

    closeBundle: () => clearTimeout(dueCheck),

    async hotUpdate({ file, type, read, modules }) {
      return this.environment.name === 'client' && (await update([file, type], read, modules))
        ? []
        : undefined;
    },

    // Only Vite 5 calls this, since later ones prefer `hotUpdate`.
    async handleHotUpdate({ file, read, modules }) {
      return (await update([file, 'update'], read, modules)) ? [] : undefined;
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

/** Makes Vite forget the modules that it would now be given differently. Returns their ids. */
async function invalidateStale(session: Session, server: ViteDevServer): Promise<string[]> {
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
  return stale;
}

/** Has the browser fetch a module that no file stands for again. */
async function sendAgain(server: ViteDevServer, id: string): Promise<void> {
  const client = server.environments?.client ?? server;
  const module = client.moduleGraph.getModuleById(id);
  if (module) await client.reloadModule(module);
}

/** A page that has the runtime says why in its console. */
export function reloadPage(server: ViteDevServer, reason: string): void {
  server.config.logger.info(`scopeway: page reload, since ${reason}`, { timestamp: true });
  server.ws.send({ type: 'custom', event: 'scopeway:reload', data: { reason } });
  server.ws.send({ type: 'full-reload' });
}
