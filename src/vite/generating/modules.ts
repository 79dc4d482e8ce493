import type { Model } from '../model/app.js';
import type { ClassValue } from '../model/values.js';
import { type SourceFile, VIRTUAL_ID, importsVirtual } from '../reading/summary.js';
import { generate, idOfGroup } from './generate.js';

/** The code of `virtual:scopeway` and of its groups. Entries that need different roots each get a module. */
export class VirtualModules {
  readonly #code = new Map<string, string>();
  readonly #idByImporter = new Map<SourceFile | undefined, string>();
  /** The ids that an app can import. */
  readonly names: readonly string[];

  constructor(model: Model) {
    const { project, catalogue } = model;
    const ids = new Map<readonly ClassValue[], string>();
    for (const importer of [...[...project.files.values()].filter(importsVirtual), undefined]) {
      const classes = catalogue.roots.for(importer);
      const id = ids.get(classes) ?? (ids.size ? `${VIRTUAL_ID}?root=${ids.size + 1}` : VIRTUAL_ID);
      if (!ids.has(classes)) this.#code.set(id, generate(model, undefined, classes));
      ids.set(classes, id);
      this.#idByImporter.set(importer, id);
    }
    for (const [group, classes] of catalogue.groups)
      this.#code.set(idOfGroup(group), generate(model, group, classes));
    this.names = [undefined, ...catalogue.groups.keys()].map(idOfGroup);
  }

  /** The module that `virtual:scopeway` stands for in a file. */
  rootIdFor(importer: SourceFile | undefined): string {
    return this.#idByImporter.get(importer) ?? this.#idByImporter.get(undefined) ?? VIRTUAL_ID;
  }

  codeOf(id: string): string | undefined {
    return this.#code.get(id);
  }
}
