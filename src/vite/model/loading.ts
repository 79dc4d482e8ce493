// Which of the files that were read are in the app. The included folders also hold what it never loads.
import type { Project } from '../reading/project.js';
import type { SourceFile } from '../reading/summary.js';

/** Adds a file to `loaded`, with all that it makes the same page or worker load. */
export function addLoaded({ files }: Project, start: SourceFile, loaded: Set<SourceFile>): Set<SourceFile> {
  const waiting = [start];
  for (let file = waiting.pop(); file; file = waiting.pop()) {
    if (loaded.has(file)) continue;
    loaded.add(file);
    for (const { kind, paths = [] } of file.loads) {
      if (kind === 'types' || kind === 'worker') continue;
      for (const path of paths) if (files.has(path)) waiting.push(files.get(path) as SourceFile);
    }
  }
  return loaded;
}

/** The first files of the workers that these files start. */
export function workersOf({ files }: Project, starters: Iterable<SourceFile>): SourceFile[] {
  const paths: string[] = [];
  for (const { loads } of starters) {
    for (const load of loads) if (load.kind === 'worker') paths.push(...(load.paths ?? []));
  }
  return paths.flatMap((path) => files.get(path) ?? []);
}

/** Vite's entries. Where it has none, as behind another server, any file that nothing imports may be one. */
export function entriesOf({ entries, files }: Project): SourceFile[] {
  if (entries.length) return entries;
  const all = [...files.values()];
  const imported = new Set(all.flatMap(({ loads }) => loads.flatMap(({ paths = [] }) => paths)));
  const isAnnotated = ({ classes }: SourceFile) => classes.some(({ decorators }) => decorators.length);
  return all.filter((file) => !imported.has(file.path) && !isAnnotated(file));
}
