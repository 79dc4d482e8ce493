// The API reference: TypeDoc's Markdown for each entry in the package's `exports`.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { Application, CommentTag, Converter, OptionDefaults, ReflectionKind } from 'typedoc';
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

/** What our elements override for Lit's sake, and would show with Lit's own comments. */
const OF_LIT =
  /^(properties|styles|(dis)?connectedCallback|createRenderRoot|render|willUpdate|updated?|firstUpdated)$/;

function hideLitMembers(project) {
  for (const member of project.getReflectionsByKind(ReflectionKind.Property | ReflectionKind.Method)) {
    if (OF_LIT.test(member.name) && (member.overwrites || member.inheritedFrom))
      project.removeReflection(member);
  }
}

/** An element's `@attr` tags become one list, in place of a section for each. */
function listAttributes({ comment }) {
  const attributes = comment?.getTags('@attr') ?? [];
  if (!attributes.length) return;
  comment.removeTags('@attr');
  const items = attributes.flatMap(({ content }) => [{ kind: 'text', text: '\n- ' }, ...content]);
  comment.blockTags.push(new CommentTag('@attributes', items));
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
      pageTitleTemplates: { member: ({ rawName }) => /^[\w$]+/.exec(rawName)[0] },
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
    hideLitMembers(project);
    project.getReflectionsByKind(ReflectionKind.Class).forEach(listAttributes);
  });
  const project = await typedoc.convert();
  if (project) {
    typedoc.validate(project);
    await typedoc.generateOutputs(project);
  }
  if (!project || typedoc.logger.hasErrors()) throw new Error('TypeDoc failed: see its messages above.');
}
