// A server's registry of custom elements lasts as long as the process, while Vite evaluates edited modules again.
import { fileURLToPath } from 'node:url';
import { type ViteDevServer, normalizePath } from 'vite';

/** Lit's stand-in for the browser's registry, which has no public way to take a definition back. */
type Registry = CustomElementRegistry & { __definitions?: Map<string, unknown> };

/** For each tag, the files whose code was running when it was defined. */
const definers = new Map<string, string[]>();
let following: Promise<void> | undefined;

function callers(): string[] {
  const { stackTraceLimit } = Error;
  Error.stackTraceLimit = 30;
  const { stack = '' } = new Error();
  Error.stackTraceLimit = stackTraceLimit;
  // A frame that awaits is of a module that imports the one that runs.
  return [...stack.matchAll(/^\s+at (?!async )(?:.*? \()?(.+):\d+:\d+\)?$/gm)].map(([, place = '']) =>
    // Vite writes a module's path with its spaces encoded, and nothing else.
    normalizePath(place.startsWith('file:') ? fileURLToPath(place) : place.replaceAll('%20', ' ')),
  );
}

export function followDefinitions(): Promise<void> {
  // Importing Lit puts the registry there.
  return (following ??= import('lit').then(() => {
    const define = customElements.define.bind(customElements);
    customElements.define = (tag, ...rest) => {
      define(tag, ...rest);
      definers.set(tag, callers());
    };
  }));
}

/** Frees the tags of the modules that Vite is going to evaluate again or, with `all`, of every module that it has. */
export function forgetDefinitions({ moduleGraph }: ViteDevServer, all = false): void {
  const isDue = (file: string) =>
    [...(moduleGraph.getModulesByFile(file) ?? [])].some(
      ({ ssrTransformResult }) => all || !ssrTransformResult,
    );
  for (const [tag, files] of definers) {
    if (!files.some(isDue)) continue;
    definers.delete(tag);
    (customElements as Registry).__definitions?.delete(tag);
  }
}
