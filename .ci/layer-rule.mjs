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
  signals: { folders: ['di', 'state'], packages: /^@lit-labs\/signals(\/|$)/ },
  annotations: { folders: ['di', 'router'] },
  vite: { folders: [], types: BROWSER_LAYERS, packages: /^(node:|vite$|esbuild$)/ },
  devtools: { folders: [...BROWSER_LAYERS, 'testing'], packages: LIT },
  testing: { folders: [...BROWSER_LAYERS, 'devtools'], packages: LIT },
};

const src = resolve(import.meta.dirname, '../src');
const folderOf = (path) => relative(src, path).split(sep)[0];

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
      const allowed = source.startsWith('.')
        ? folders.includes(folderOf(resolve(dirname(context.filename), source)))
        : layer.packages?.test(source);
      if (!allowed) context.report({ node, messageId: 'forbidden', data: { from, source } });
    }

    return {
      'ImportDeclaration, ImportExpression, TSImportType, ExportAllDeclaration, ExportNamedDeclaration':
        check,
    };
  },
};
