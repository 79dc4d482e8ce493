import { readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { build, normalizePath } from 'vite';

const demo = join(import.meta.dirname, '..');
const DOCUMENT = 'src/server/document.html';

/**
 * Builds the browser's files into `outDir/static`, and the handler into `outDir/handler/handler.mjs`, which imports no
 * package. Gives that folder, that file and what the file exports.
 */
export async function buildShop(outDir, base = '/') {
  const shared = { configFile: join(demo, '../vite.config.ts'), mode: 'server', base, logLevel: 'warn' };
  const staticDir = join(outDir, 'static');
  const document = normalizePath(join(demo, DOCUMENT));
  await build({ ...shared, build: { outDir: staticDir, rolldownOptions: { input: document } } });

  // The handler gets the document as built, with the names of its script and styles.
  const html = readFileSync(join(staticDir, DOCUMENT), 'utf8');
  rmSync(join(staticDir, 'src'), { recursive: true });
  const load = (id) => (id === `${document}?raw` ? `export default ${JSON.stringify(html)}` : undefined);
  await build({
    ...shared,
    plugins: [{ name: 'built-document', enforce: 'pre', load }],
    ssr: { noExternal: true },
    build: {
      ssr: 'src/server/handler.ts',
      outDir: join(outDir, 'handler'),
      copyPublicDir: false,
      rolldownOptions: { output: { entryFileNames: '[name].mjs', codeSplitting: false } },
    },
  });

  const file = join(outDir, 'handler/handler.mjs');
  return { ...(await import(pathToFileURL(file).href)), staticDir, file };
}
