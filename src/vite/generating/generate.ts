import type { Model } from '../model/app.js';
import { type AnnotatedRoute, exportNameOf } from '../model/catalogue.js';
import { type Expr, type SourceFile, VIRTUAL_ID, importOf } from '../reading/summary.js';
import { type ClassValue, isUndefined } from '../model/values.js';

/** The fields that a router can use before it has fetched a route's code. */
const EARLY_FIELDS = [
  'name',
  'canMatch',
  'canActivate',
  'pending',
  'error',
  'notFound',
  'preload',
  'prefetch',
  'parseParams',
  'ssr',
];

/**
 * Where one of these comes only with the code, a guard that allows stands in for it. That tells the router that the
 * route may share its path, and is not to be preloaded. The real one runs as soon as it is fetched.
 */
const STAND_INS: Record<string, string | undefined> = {
  canMatch: 'canMatch',
  parseParams: 'canMatch',
  canActivate: 'canActivate',
};

const quote = (value: unknown) => JSON.stringify(value) ?? 'undefined';

const objectOf = (fields: Map<string, string>) =>
  `{ ${[...fields].map(([key, code]) => `${key}: ${code}`).join(', ')} }`;

export const idOfGroup = (group: string | undefined): string =>
  group === undefined ? VIRTUAL_ID : `${VIRTUAL_ID}/${group}`;

/** The code of `virtual:scopeway`, or of one group's module. */
export function generate(
  { project, evaluator, catalogue, settings }: Model,
  group: string | undefined,
  classes: readonly ClassValue[],
): string {
  const imports: string[] = [];
  const idOf = ({ node }: ClassValue) => project.links.idOf(node.file.path);

  function imported(source: string, name: string): string {
    const local = `_${imports.length}`;
    const clause = name === '*' ? `* as ${local}` : `{ ${quote(name)} as ${local} }`;
    imports.push(`import ${clause} from ${quote(source)};`);
    return local;
  }

  /** Vite resolves a package better from its name, which lets it use the pre-bundled copy. */
  function sourceFor(file: SourceFile, source: string): string {
    const target = file.imports.get(source);
    return target && (target.isSource || source.startsWith('.')) ? project.links.idOf(target.path) : source;
  }

  /** Whether an option can be written here without the rest of its file: it is literals and imports. */
  function isPortable(expr: Expr): boolean {
    if (expr.type === 'array') return expr.items.every(isPortable);
    return expr.type === 'literal' || !!importOf(expr);
  }

  function copy(expr: Expr): string {
    if (expr.type === 'array') return `[${expr.items.map(copy).join(', ')}]`;
    const from = importOf(expr);
    return from
      ? imported(sourceFor(from.file, from.source), from.name)
      : quote('value' in expr ? expr.value : undefined);
  }

  function route({ owner, options, path, group: taken, children }: AnnotatedRoute): string {
    const known = new Map(path === undefined ? [] : [['path', quote(path)]]);
    const copied: string[] = [];
    for (const field of EARLY_FIELDS) {
      const expr = options.kind === 'object' ? evaluator.entry(options, field)?.expr : undefined;
      const standIn = STAND_INS[field];
      if (expr && isPortable(expr)) {
        known.set(field, copy(expr));
        copied.push(`${field}: _${field}, `);
      } else if (expr && standIn && !known.has(standIn)) known.set(standIn, '() => true');
    }
    // Children that only the fetched code knows must be matched together with the generated ones.
    const hasOwnChildren = ![
      evaluator.property(options, 'children'),
      evaluator.property(owner, 'routes'),
    ].every(isUndefined);
    const more = new Map(taken === undefined ? [] : [['bindings', 'group.bindings']]);
    (hasOwnChildren ? more : known).set('children', `[${children.map(route).join(',')}]`);

    const code = `import(${quote(idOf(owner))})`;
    const fetch =
      taken === undefined
        ? `${code}.then((code)`
        : `Promise.all([${code}, import(${quote(idOfGroup(taken))})]).then(([code, group])`;
    const whole = `${fetch} => routeOf(code[${quote(exportNameOf(owner))}], ${objectOf(more)}))`;
    const rest = copied.length ? `${whole}.then(({ ${copied.join('')}...rest }) => rest)` : whole;
    return `\n  ${objectOf(known.set('load', `() => ${rest}`))}`;
  }

  const external = (side: string) =>
    settings.externals
      .filter((each) => each.side === side && each.scope === group)
      .map(({ from, name }) => imported(sourceFor(project.config, from), name));
  const own = (owner: ClassValue) => imported(idOf(owner), exportNameOf(owner) ?? '');

  const before = external('before');
  const lists = [
    ...before,
    `bindingsOf([${classes.map(own).join(', ')}], ${quote({ scope: group, env: settings.env })})`,
    ...external('after'),
  ];
  const exports = [`export const bindings = [${lists.join(', ')}];`];
  if (group === undefined) {
    exports.push(`export const routes = [${catalogue.routes.map(route).join(',')}\n];`);
    exports.push(`export const env = ${quote(settings.env)};`);
  }
  return ["import { bindingsOf, routeOf } from 'scopeway/annotations';", ...imports, ...exports, ''].join(
    '\n',
  );
}
