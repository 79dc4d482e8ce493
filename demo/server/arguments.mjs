import { resolve } from 'node:path';
import { parseArgs } from 'node:util';

/** The command's `--outDir`, its `--base` between slashes, and any options of its own. */
export function readArguments(outDir, own = {}) {
  const options = {
    outDir: { type: 'string', default: outDir },
    base: { type: 'string', default: '/' },
    ...own,
  };
  const { values } = parseArgs({ options });
  return { ...values, outDir: resolve(values.outDir), base: `/${values.base}/`.replace(/\/+/g, '/') };
}
