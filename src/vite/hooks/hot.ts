import { posix } from 'node:path';
import { type Plugin, type Rollup, isCSSRequest } from 'vite';
import { inlineAnnotations } from '../generating/decorators.js';
import { type Edit, applyEdits, mapOfEdits } from '../generating/edits.js';
import { handlesOwnUpdates, instrument } from '../instrumenting/instrument.js';
import { loadParser } from '../reading/parser.js';
import { SCRIPT, isInPackage, withoutQuery } from '../reading/paths.js';
import { withoutBom } from '../reading/read-file.js';
import { isVirtual } from '../reading/summary.js';
import type { Session } from '../session.js';

/** The module that stands for `scopeway/hot`, which a linked package may be unable to resolve. */
const RUNTIME_ID = 'virtual:scopeway-hot';
const RUNTIME = `import { connect } from 'scopeway/hot'; export { begin } from 'scopeway/hot'; connect(import.meta.hot);`;

type Context = Pick<Rollup.PluginContext, 'resolve'>;

/** Whether the module is one of the app's scripts as it is written, and no other plugin's product. */
const isPlainScript = (id: string): boolean =>
  !id.startsWith('\0') && (SCRIPT.test(id) || /\?html-proxy&.*\.js$/.test(id));

/** Scopeway's own folder. A linked copy is not in node_modules, and is no part of the app. */
const homes = new WeakMap<Session, Promise<string | undefined>>();

async function isOfApp(session: Session, context: Context, id: string): Promise<boolean> {
  const { project, config } = session;
  if (id.startsWith('\0')) return isVirtual(id.slice(1));
  if (id.startsWith(config.cacheDir) || id.includes('/vite/dist/client/')) return false;
  if (isInPackage(id)) return !isInPackage(project.links.pathOf(id));
  const find = async () => (await context.resolve('scopeway/hot'))?.id.replace(/hot\/index\.[jt]s$/, '');
  if (!homes.has(session)) homes.set(session, find());
  const home = await homes.get(session);
  return !!home && !id.startsWith(home) && posix.isAbsolute(id.replace(/^\w:/, ''));
}

/** Vite also serves classic scripts and service workers, in which an import would be an error. */
async function isModule(session: Session, text: string, id: string): Promise<boolean> {
  if (id.includes('?') || /(?:^|[;}]|\*\/)\s*(?:import\s*[\w$'"{*]|export\b)|\sexport\s+class\b/m.test(text))
    return true;
  await session.analysis();
  const path = session.project.links.pathOf(id);
  return [...session.project.files.values()].some(({ loads }) =>
    loads.some(({ kind, paths }) => kind !== 'worker' && paths?.includes(path)),
  );
}

/** The edits that let a module of the app's be updated in the browser. */
async function hotEdits(session: Session, context: Context, text: string, id: string): Promise<Edit[]> {
  if (!(await isOfApp(session, context, id))) return [];
  if (isPlainScript(id) && (session.project.excludes(id) || !(await isModule(session, text, id)))) {
    session.served.cold.add(id);
    return [];
  }
  session.served.cold.delete(id);
  const resolve = async (specifier: string) => {
    if (/^(lit|scopeway)(\/|$)/.test(specifier)) return undefined;
    const found = await context.resolve(specifier, id).catch(() => undefined);
    return found && (await isOfApp(session, context, found.id)) ? found.id : undefined;
  };
  const lang = (isPlainScript(id) && /\.[cm]?(tsx?)$/.exec(withoutQuery(id))?.[1]) || 'jsx';
  const script = {
    id,
    root: session.settings.root,
    text,
    lang: lang as 'jsx',
    resolve,
    prelude: preludeOf(session, id),
  };
  const edits = await instrument(script, await loadParser());
  if (edits.length) session.served.hot.set(id, !handlesOwnUpdates(text));
  return edits;
}

function preludeOf({ config: { base }, settings: { root } }: Session, id: string): string {
  const importFrom = (source: string) => `import { begin as __begin } from ${JSON.stringify(source)}; `;
  if (!/\.json(\?|$)/.test(id)) return importFrom(RUNTIME_ID);
  // Vite looks for no imports in JSON, so what it would have written is written here.
  const url = id.startsWith(`${root}/`) ? id.slice(root.length) : posix.join('/@fs/', id);
  const client = `import { createHotContext as __context } from ${JSON.stringify(`${base}@vite/client`)}; `;
  return `${importFrom(`${base}@id/__x00__${RUNTIME_ID}`)}${client}import.meta.hot = __context(${JSON.stringify(url)}); `;
}

async function transform(session: Session, context: Context, text: string, id: string, others: Edit[] = []) {
  const own = await hotEdits(session, context, text, id);
  const edits = [...others, ...own].sort((a, b) => a[0] - b[0] || a[1] - b[1]);
  return own.length ? { code: applyEdits(text, edits), map: mapOfEdits(text, edits, id) } : undefined;
}

/** Prepares the app's modules for hot updates, under a dev server. */
export const instrumenting = (current: () => Session): Plugin[] => [scripts(current), products(current)];

/** Before any compiler, so that the variables which one adds for a class stay with that version of the class. */
function scripts(current: () => Session): Plugin {
  return {
    name: 'scopeway:hot',
    enforce: 'pre',
    apply: 'serve',
    resolveId: (source) => (source === RUNTIME_ID ? `\0${source}` : undefined),
    load: (id) => (id === `\0${RUNTIME_ID}` ? RUNTIME : undefined),

    transform(code, id, options) {
      const session = current();
      if (!session.isHot || options?.ssr || !isPlainScript(id)) return undefined;
      const text = withoutBom(code);
      const file = session.project.fileOf(id);
      return transform(session, this, text, id, file?.text === text ? inlineAnnotations(file) : []);
    },
  };
}

/** What other plugins turn into scripts: inline styles, JSON, the generated routes. */
function products(current: () => Session): Plugin {
  return {
    name: 'scopeway:hot-products',
    enforce: 'post',
    apply: 'serve',

    transform(code, id, options) {
      const session = current();
      const isSheet = isCSSRequest(id) && !/[?&](inline|raw|url)\b/.test(id);
      const isElsewhere = isPlainScript(id) || isSheet || /[?&](worker_file|direct)\b/.test(id);
      return !session.isHot || options?.ssr || isElsewhere ? undefined : transform(session, this, code, id);
    },
  };
}

/** A module in Vite's graph, in any of its versions. */
export interface GraphNode {
  readonly id: string | null;
  readonly importers: ReadonlySet<GraphNode>;
  isSelfAccepting?: boolean | undefined;
}

/** Why the edit of these modules cannot be left to the page, if it cannot. */
export function obstacleTo(
  { served: { hot, cold }, settings }: Session,
  edited: readonly GraphNode[],
): string | undefined {
  const reached = new Set(edited);
  for (const { id, importers } of reached) {
    if (id?.includes('worker_file')) return 'runs in a worker';
    if (id && cold.has(id)) {
      const isItself = edited.some((each) => each.id === id);
      return `is ${isItself ? '' : `used by ${posix.relative(settings.root, id)}, which is `}left out of hot updates`;
    }
    // A style sheet only watches the sources that it is generated from.
    if (!isCSSRequest(id ?? '')) for (const each of importers) reached.add(each);
  }
  const walked = new Set(edited);
  for (const module of walked) {
    // Vite does not note this of JSON or inline styles, and forgets it after an import that did not resolve.
    if (hot.get(module.id ?? '')) module.isSelfAccepting = true;
    // It is not known of a module that was never served.
    if (module.isSelfAccepting !== false) continue;
    for (const importer of module.importers) {
      // Vite would run it again along with this one, which would keep what it had taken from it.
      if (hot.get(importer.id ?? '') && isPlainScript(importer.id ?? '')) return 'cannot be updated in place';
      walked.add(importer);
    }
  }
  return undefined;
}
