// Wraps each top-level statement in a function, so that the browser can run it again, or pass over it:
//
//   export const routes = [{ load: () => import('./page.js') }];
//
//   export let [routes] = __hot.cell(0, (__part) => {
//     const routes = [{ load: __part(0, () => (() => import('./page.js'))) }];
//     return [routes];
//   }, (__new) => __new ? [routes] = __new : [routes]);
//
// Imports are live, so setting `routes` reaches every module that has imported any version of this one.
import type { Manifest } from '../../hot/manifest.js';
import type { Edit } from '../generating/edits.js';
import type { Parse } from '../reading/parser.js';
import { describe, specifiersIn, startOf } from './describe.js';
import type { Node } from './names.js';
import { DEFAULT, type Statement, readModule } from './read-module.js';

export const handlesOwnUpdates = (text: string): boolean => /import\.meta\.hot[!?]?\.accept/.test(text);

const EXPORT = /\/\*[^]*?\*\/|\/\/.*|\bexport\b|\bdefault\b/g;

export interface Script {
  readonly id: string;
  readonly root: string;
  readonly text: string;
  readonly lang: 'jsx' | 'ts' | 'tsx';
  /** What imports the runtime's `begin` as `__begin`. */
  readonly prelude: string;
  /** The id of a module that it imports, if that is the app's own. */
  readonly resolve: (specifier: string) => Promise<string | undefined>;
}

/** Where two are at one place, they are in order. There are none if it does not parse, which Vite will report. */
export async function instrument(script: Script, parse: Parse): Promise<Edit[]> {
  const { text, lang, resolve } = script;
  const { program, errors } = parse(`script.${lang}`, text, { lang, sourceType: 'module' });
  if (errors.length) return [];
  const outline = readModule(program.body);
  const handlesItself = handlesOwnUpdates(text);
  if (/import\.meta\.hot[!?]?\.(?:accept|dispose|prune)/.test(text))
    outline.obstacle = 'uses import.meta.hot';
  const ids = new Map(
    await Promise.all([...specifiersIn(outline)].map(async (each) => [each, await resolve(each)] as const)),
  );
  const { manifest, parts } = describe(outline, { ...script, ids });

  const statements = outline.obstacle ? [] : outline.statements;
  const first: Edit[] = [
    [
      0,
      0,
      script.prelude + header({ ...manifest, ...(handlesItself && { isOwnHandler: true }) }, statements),
    ],
  ];
  // It would no longer be the first thing in the file.
  if (text.startsWith('#!')) first.push([0, 2, '//']);
  const last: Edit[] = [];
  const wrap = ({ start, end }: Node, before: string, after: string) => {
    first.push([start, start, before]);
    last.unshift([end, end, after]);
  };
  for (const [index, statement] of statements.entries()) {
    if (statement.kind !== 'function') {
      const [opening, closing] = asCell(statement, index, text);
      first.push(...opening);
      last.unshift(...closing);
    }
    for (const [number, { node, isOptions }] of statement.settings.entries())
      wrap(node, `__hot.${isOptions ? 'options' : 'list'}(${index}, ${number}, (__part) => (`, '))');
  }
  for (const [index, node] of parts.entries()) {
    // A method is no expression, so it is kept in an object of its own.
    if (node.type === 'Property') wrap(node, `...__part(${index}, () => ({ `, ' }))');
    else wrap(node, `__part(${index}, () => (`, '))');
  }
  return [...last, ...first, [text.length, text.length, '\n;__hot.end();\n']];
}

const accessOf = (names: string) => `(__new) => __new ? [${names}] = __new : [${names}]`;

function header(manifest: Manifest, statements: readonly Statement[]): string {
  // As a string, in which no other plugin finds an import or a decorator.
  const json = JSON.stringify(JSON.stringify(manifest)).replace(
    /[@.\u2028\u2029]/g,
    (sign) => `\\u${sign.charCodeAt(0).toString(16).padStart(4, '0')}`,
  );
  const functions = statements.map(({ kind, declares: [name = ''] }, index) =>
    kind === 'function' ? `__hot.hoisted(${index}, ${accessOf(name)}); ` : '',
  );
  const accept =
    'import.meta.hot.accept((next) => __hot.accepted(next)); import.meta.hot.prune(() => __hot.pruned()); ';
  return [
    `var __hot = __begin(${json}, import.meta.url); `,
    manifest.isOwnHandler ? '' : accept,
    ...functions,
  ].join('');
}

function asCell(statement: Statement, index: number, text: string): [opening: Edit[], closing: Edit[]] {
  const { outer, node, declares, awaits } = statement;
  const start = startOf(statement);
  const names = declares.join(', ');
  const isDefault = outer.type === 'ExportDefaultDeclaration';
  const keyword = node.type === 'VariableDeclaration' && node.kind === 'var' ? 'var' : 'let';
  const variables = names && `${outer !== node && !isDefault ? 'export ' : ''}${keyword} [${names}] = `;
  const call = awaits ? `await __hot.cell(${index}, async` : `__hot.cell(${index},`;
  const opening: Edit[] = [[start, start, `;${variables}${call} (__part) => { `]];
  const closing: Edit[] = [];

  const words = outer === node ? [] : [...text.slice(outer.start, outer.end).matchAll(EXPORT)];
  const keywords = words.filter(([word]) => !word.startsWith('/')).slice(0, isDefault ? 2 : 1);
  for (const { 0: word, index: at } of keywords) {
    // As a property, it gets the name that a default export has.
    const replacement =
      word === 'default' && names === DEFAULT ? `const { default: ${DEFAULT} } = { default:` : '';
    opening.push([outer.start + at, outer.start + at + word.length, replacement]);
  }
  // Before any decorator reads it.
  if (node.type === 'ClassDeclaration' && node.id)
    opening.push([
      node.body.start + 1,
      node.body.start + 1,
      ` static { __hot.keepName(this, '${names}'); } `,
    ]);
  const access = names && `, ${accessOf(names)}`;
  const exported = isDefault ? ` export { ${names} as default };` : '';
  if (names === DEFAULT) closing.push([node.end, node.end, ' }']);
  closing.push([outer.end, outer.end, `; return [${names}]; }${access});${exported}`]);
  return [opening, closing];
}
