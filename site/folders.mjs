import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';

// Not `import.meta.dirname`, which is lost when VitePress bundles its configuration.
export const SITE = dirname(fileURLToPath(import.meta.url));
export const ROOT = join(SITE, '..');
/** What VitePress reads: copies of the pages, and the generated reference. */
export const STAGE = join(SITE, '.tmp');
export const OUT = join(SITE, 'dist');
