import type { Plugin } from 'vite';
import { MAY_NEED_LOWERING, inlineAnnotations, lowerDecorators } from '../generating/decorators.js';
import { applyEdits, mapOfEdits } from '../generating/edits.js';
import { isInPackage } from '../reading/paths.js';
import { withoutBom } from '../reading/read-file.js';
import { VIRTUAL_ID, isVirtual } from '../reading/summary.js';
import type { Session } from '../session.js';

const SCRIPT_ID = /\.(?:[cm]?[jt]s|[jt]sx)(?:\?|$)/;
const ANNOTATIONS = 'scopeway/annotations';

const wantsMaps = ({ config }: Session) =>
  config.command === 'serve' ||
  [config, ...Object.values(config.environments ?? {})].some(({ build }) => build.sourcemap);

/**
 * What the app's code needs, in a worker too: the virtual modules, and decorators that a browser can run.
 * Vite applies a hook's `filter` only from 6.3, so each handler tests again.
 */
export const compiling = (current: () => Session): Plugin[] => [generating(current), lowering(current)];

function generating(current: () => Session): Plugin {
  return {
    name: 'scopeway:generate',
    enforce: 'pre',

    resolveId: {
      filter: { id: /^virtual:scopeway(\/|$)/ },
      async handler(source, importer, options) {
        if (!isVirtual(source)) return undefined;
        // The search for dependencies does not look inside, and reading the app may be waiting for it to end.
        if (source !== VIRTUAL_ID || ('scan' in options && options.scan)) return `\0${source}`;
        const session = current();
        const { modules } = await session.analysis();
        const id = modules?.rootIdFor(importer ? session.project.fileOf(importer) : undefined) ?? source;
        if (importer) session.served.ids.set(importer, id);
        return `\0${id}`;
      },
    },

    load: {
      filter: { id: /^\0virtual:scopeway([/?]|$)/ },
      async handler(resolvedId) {
        const id = resolvedId.slice(1);
        if (!resolvedId.startsWith('\0') || !isVirtual(id)) return undefined;
        const session = current();
        const analysis = await session.analysis();
        const code = analysis.modules?.codeOf(id);
        session.served.code.set(id, code);
        if (code !== undefined) return code;
        if (!analysis.modules) throw session.errorOf(analysis);
        const group = id.slice(VIRTUAL_ID.length + 1);
        return this.error(
          `No binding is in the scope "${group}". Annotate one with { scope: '${group}' }, or import one of: ${analysis.modules.names.join(', ')}.`,
        );
      },
    },

    transform: {
      filter: { id: SCRIPT_ID, code: ANNOTATIONS },
      handler(code, id) {
        const session = current();
        const file = code.includes(ANNOTATIONS) ? session.project.fileOf(id) : undefined;
        const edits = file?.text === withoutBom(code) ? inlineAnnotations(file) : [];
        if (!file || !edits.length) return undefined;
        const map = wantsMaps(session) ? mapOfEdits(file.text, edits, id) : null;
        return { code: applyEdits(file.text, edits), map };
      },
    },
  };
}

/** Runs after Vite has compiled TypeScript, and with it any decorators under `experimentalDecorators`. */
function lowering(current: () => Session): Plugin {
  return {
    name: 'scopeway:decorators',
    transform: {
      filter: { id: SCRIPT_ID, code: MAY_NEED_LOWERING },
      handler(code, id) {
        const session = current();
        const { project } = session;
        // A linked package is the app's own code, even where `preserveSymlinks` leaves it in node_modules.
        const isPackage = isInPackage(id) && isInPackage(project.links.pathOf(id)) && !project.fileOf(id);
        if (isPackage || !SCRIPT_ID.test(id) || !MAY_NEED_LOWERING.test(code)) return undefined;
        return lowerDecorators(code, id, wantsMaps(session));
      },
    },
  };
}
