import { dirname, relative, resolve, sep } from 'node:path';

const LIT = /^(lit|@lit\/context|@lit-labs\/router)(\/|$)/;
const BROWSER_LAYERS = ['di', 'state', 'commands', 'router', 'elements', 'signals', 'annotations'];

/** What each folder of src/ may import besides itself: other folders, and packages. */
const LAYERS = {
  di: { folders: [] },
  state: { folders: ['di'] },
  commands: { folders: ['di', 'state'] },
  router: { folders: ['di', 'state'], packages: /^urlpattern-polyfill$/ },
  elements: { folders: ['di', 'state', 'router'], packages: LIT },
  core: { folders: ['di', 'state', 'router', 'elements'] },
  signals: { folders: ['di', 'state'], packages: /^@lit-labs\/signals(\/|$)/ },
  query: { folders: ['di', 'state', 'router'], packages: /^@tanstack\/query-core$/ },
  hydrate: {
    folders: ['di', 'state', 'router', 'elements'],
    packages: /^(lit|devalue|@lit-labs\/ssr-client)(\/|$)/,
  },
  server: {
    folders: ['di', 'state', 'router', 'elements', 'hydrate'],
    packages: /^(lit|devalue|@lit-labs\/ssr)(\/|$)/,
  },
  annotations: { folders: ['di', 'router'] },
  hot: { folders: ['di', 'state', 'router'] },
  vite: {
    folders: [],
    types: [...BROWSER_LAYERS, 'hot', 'server'],
    packages: /^(node:|vite$|esbuild$|lit$|@remix-run\/node-fetch-server$)/,
  },
  devtools: { folders: [...BROWSER_LAYERS, 'testing'], types: ['hot'], packages: LIT },
  testing: { folders: [...BROWSER_LAYERS, 'devtools'], packages: LIT },
};

/** Within these folders, each part may run code of those before it. Types may come from anywhere in the folder. */
const PARTS = {
  router: ['table', 'history', 'tree', 'navigation', 'router.ts', 'features'],
  elements: ['', 'features'],
};

const src = resolve(import.meta.dirname, '../src');
const folderOf = (path) => relative(src, path).split(sep)[0];

/** A file's place in its folder's order. Entry points, which put the parts together, come last. */
function rankOf(path) {
  const [folder, part] = relative(src, path).replace(/\.js$/, '.ts').split(sep);
  const order = PARTS[folder] ?? [];
  if (order.includes(part)) return order.indexOf(part);
  return order.includes('') && !['index.ts', 'define.ts'].includes(part) ? 0 : Infinity;
}

/** Whether a file reaches for a later part of its own folder. Not even a type may come from a feature. */
function looksAhead(from, to, typeOnly) {
  if (folderOf(from) !== folderOf(to) || rankOf(to) <= rankOf(from)) return false;
  return !typeOnly || relative(src, to).split(sep)[1] === 'features';
}

/** The ESLint rule that keeps dependencies between the folders of src/ pointing one way. */
export const layerRule = {
  meta: { type: 'problem', schema: [], messages: { forbidden: 'src/{{from}} may not import {{source}}.' } },
  create(context) {
    const from = folderOf(context.filename);
    const layer = LAYERS[from];
    if (!layer) return {};

    function check(node) {
      const source = node.source?.value;
      if (typeof source !== 'string') return;
      const typeOnly = [node.importKind, node.exportKind].includes('type') || node.type === 'TSImportType';
      const folders = [from, ...layer.folders, ...((typeOnly && layer.types) || [])];
      const target = resolve(dirname(context.filename), source);
      const allowed = source.startsWith('.')
        ? folders.includes(folderOf(target)) && !looksAhead(context.filename, target, typeOnly)
        : layer.packages?.test(source);
      if (!allowed)
        context.report({
          node,
          messageId: 'forbidden',
          data: { from: relative(src, context.filename), source },
        });
    }

    return {
      'ImportDeclaration, ImportExpression, TSImportType, ExportAllDeclaration, ExportNamedDeclaration':
        check,
    };
  },
};
