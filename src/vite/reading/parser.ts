import * as vite from 'vite';
import { fail } from '../errors.js';

/** Oxc's parser. */
export type Parse = typeof vite.parseSync;

/** Named apart from its import, so that a tool which bundles the config does not look for it under Vite 8. */
const STANDALONE = 'oxc-parser';

/** Vite has the parser from version 8. For earlier ones it is loaded from its own package. */
export async function loadParser(): Promise<Parse> {
  const { parseSync } = vite as Partial<typeof vite>;
  if (parseSync) return parseSync;
  try {
    return ((await import(STANDALONE)) as { parseSync: Parse }).parseSync;
  } catch (error) {
    fail(
      'missing-parser',
      `under Vite ${vite.version} it needs ${STANDALONE}, which did not load. Install Scopeway again with its optional dependencies, or use Vite 8.`,
      error,
    );
  }
}
