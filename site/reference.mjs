// The API reference: TypeDoc's Markdown for each entry in the package's `exports`.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { Application, Converter, OptionDefaults, ReflectionKind } from 'typedoc';
import { ROOT, STAGE } from './folders.mjs';

/** TypeDoc documents a name under the first entry that exports it, so those that gather the others go last. */
const GATHERING = ['scopeway', 'scopeway/core'];

function entries() {
  const { name, exports } = JSON.parse(readFileSync(join(ROOT, 'package.json'), 'utf8'));
  return Object.entries(exports)
    .filter(([, { types }]) => types)
    .map(([path, { types }]) => ({
      name: name + path.slice(1),
      source: join(ROOT, types.replace('dist', 'src').replace('.d.ts', '.ts')).replaceAll('\\', '/'),
    }))
    .sort((a, b) => GATHERING.indexOf(a.name) - GATHERING.indexOf(b.name));
}

export async function writeReference() {
  const all = entries();
  const typedoc = await Application.bootstrapWithPlugins(
    {
      plugin: [(await import('typedoc-plugin-markdown')).load],
      name: 'API reference',
      entryPoints: all.map(({ source }) => source),
      tsconfig: join(ROOT, 'tsconfig.build.json'),
      out: join(STAGE, 'api'),
      navigationJson: join(STAGE, 'api/navigation.json'),
      entryFileName: 'index.md',
      readme: 'none',
      // `npm run typecheck` does that.
      skipErrorChecking: true,
      excludeInternal: true,
      // Or every element would list all of `HTMLElement`.
      excludeExternals: true,
      blockTags: [...OptionDefaults.blockTags, '@tag', '@attr', '@csspart'],
      disableSources: true,
      hidePageHeader: true,
      useCodeBlocks: true,
      expandParameters: true,
      sanitizeComments: true,
      parametersFormat: 'table',
      validation: { notExported: false },
      logLevel: 'Warn',
    },
    // No readers: all options are here.
    [],
  );
  typedoc.converter.on(Converter.EVENT_RESOLVE_BEGIN, ({ project }) => {
    for (const module of project.getChildrenByKind(ReflectionKind.Module)) {
      const { fileName } = project.getSymbolIdFromReflection(module);
      module.name = all.find(({ source }) => source === fileName).name;
    }
  });
  const project = await typedoc.convert();
  if (project) {
    typedoc.validate(project);
    await typedoc.generateOutputs(project);
  }
  if (!project || typedoc.logger.hasErrors()) throw new Error('TypeDoc failed: see its messages above.');
}
