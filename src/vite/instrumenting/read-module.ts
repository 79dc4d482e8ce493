import type { ESTree } from 'vite';
import type { CellKind } from '../../hot/manifest.js';
import { AT_TOP, type Node, declaredBy, isCall, isErased, walk } from './names.js';
import { bare } from '../reading/syntax.js';
import { type Facts, readStatement } from './read-statement.js';

/** The name that stands for a default export that has none. */
export const DEFAULT = '__default';

/** A top-level statement that does something. */
export interface Statement extends Facts {
  /** With its `export`, if it has one. `node` is without. */
  readonly outer: Node;
  readonly declares: readonly string[];
  kind: CellKind;
  /** The class or variable that it sets a property of. */
  readonly amends?: string | undefined;
}

export interface Link {
  readonly source: string;
  readonly name: string;
}

/** A module's statements, and how it is joined to others. */
export interface Outline {
  readonly statements: Statement[];
  /** By local name. */
  readonly imports: Map<string, Link>;
  /** For each name, a local one or another module's. */
  readonly exports: Map<string, string | Link>;
  readonly stars: string[];
  /** What keeps its statements from being run one by one. */
  obstacle?: string | undefined;
}

const nameOf = (node: ESTree.ModuleExportName) => (node.type === 'Literal' ? node.value : node.name);

export function readModule(body: readonly Node[]): Outline {
  const outline: Outline = { statements: [], imports: new Map(), exports: new Map(), stars: [] };
  const { statements, imports, exports } = outline;
  for (const node of body) readLinks(node, outline);
  const makers = new Set(
    [...imports].flatMap(([local, { source, name }]) =>
      name === 'createRouter' || (name === 'hydrate' && source.startsWith('scopeway')) ? local : [],
    ),
  );

  for (const outer of body) {
    const isExport = outer.type === 'ExportNamedDeclaration' || outer.type === 'ExportDefaultDeclaration';
    const node = isExport ? outer.declaration : outer;
    const isDirective = node?.type === 'ExpressionStatement' && typeof node.directive === 'string';
    if (!node || isErased(node) || isDirective) continue;
    if (/^((Import|ExportAll)Declaration|EmptyStatement)$/.test(node.type)) continue;
    const declares = declaredBy(node);
    if (outer.type === 'ExportDefaultDeclaration') exports.set('default', (declares[0] ??= DEFAULT));
    else if (isExport) for (const name of declares) exports.set(name, name);
    const facts = readStatement(node, makers);
    const amends = amendedBy(node, statements);
    statements.push({ ...facts, outer, declares, amends, kind: kindOf(facts, declares, amends) });
  }

  const assigned = new Set(statements.flatMap(({ assigns }) => [...assigns]));
  for (const each of statements)
    if (each.kind === 'value' && each.declares.some((name) => assigned.has(name))) each.kind = 'variable';
  outline.obstacle = obstacleIn(statements, assigned);
  return outline;
}

function readLinks(node: Node, { imports, exports, stars }: Outline): void {
  if (
    ('importKind' in node && node.importKind === 'type') ||
    ('exportKind' in node && node.exportKind === 'type')
  )
    return;
  if (node.type === 'ImportDeclaration') {
    for (const each of node.specifiers) {
      const unnamed = each.type === 'ImportDefaultSpecifier' ? 'default' : '*';
      const name = each.type === 'ImportSpecifier' ? nameOf(each.imported) : unnamed;
      imports.set(each.local.name, { source: node.source.value, name });
    }
  } else if (node.type === 'ExportAllDeclaration') {
    if (node.exported) exports.set(nameOf(node.exported), { source: node.source.value, name: '*' });
    else stars.push(node.source.value);
  } else if (node.type === 'ExportNamedDeclaration') {
    for (const { local, exported, exportKind } of node.specifiers) {
      const name = nameOf(local);
      if (exportKind !== 'type')
        exports.set(nameOf(exported), node.source ? { source: node.source.value, name } : name);
    }
  }
}

/** The name in `Page.styles = …`, if the module has declared it. */
function amendedBy(node: Node, earlier: readonly Statement[]): string | undefined {
  const assignment = node.type === 'ExpressionStatement' && bare(node.expression);
  if (!assignment || assignment.type !== 'AssignmentExpression') return undefined;
  let target = bare(assignment.left);
  if (target.type !== 'MemberExpression') return undefined;
  while (target.type === 'MemberExpression') target = bare(target.object);
  const { name } = target as ESTree.IdentifierReference;
  const isClass = ({ node, declares }: Statement) =>
    node.type === 'ClassDeclaration' && declares.includes(name);
  return earlier.some(isClass) ? name : undefined;
}

/** Whether it calls `customElements.define` or `get`, and nothing else. */
function onlyDefines({ node, callEnds, assigns }: Facts): boolean {
  let others = assigns.size;
  walk(node, AT_TOP, (inner, { isLater }) => {
    if (isLater) return;
    const callee = inner.type === 'CallExpression' && bare(inner.callee);
    const object = callee && callee.type === 'MemberExpression' && bare(callee.object);
    const last = object && (object.type === 'MemberExpression' ? object.property : object);
    const isOnRegistry = last && last.type === 'Identifier' && last.name === 'customElements';
    if (isCall(inner) ? !isOnRegistry : inner.type === 'AssignmentExpression') others++;
  });
  return callEnds.length > 0 && !others;
}

function kindOf(facts: Facts, declares: readonly string[], amends: string | undefined): CellKind {
  if (facts.awaits) return 'effect';
  if (facts.node.type === 'FunctionDeclaration' && declares[0] !== DEFAULT) return 'function';
  if (declares.length) return 'value';
  return amends || onlyDefines(facts) ? 'amendment' : 'effect';
}

function obstacleIn(statements: readonly Statement[], assigned: ReadonlySet<string>): string | undefined {
  const declared = new Set<string>();
  for (const { node, declares, leaksVar, names, kind } of statements) {
    if (/^TS(ModuleDeclaration|ImportEqualsDeclaration|ExportAssignment)$/.test(node.type))
      return 'has a namespace, or an import or export with =';
    if (leaksVar) return 'declares a var inside a block';
    if (node.type === 'VariableDeclaration' && node.kind.endsWith('using')) return 'has a using declaration';
    if (node.type === 'ClassDeclaration' && !node.id && node.decorators.length)
      return 'has a decorated class with no name';
    for (const name of declares) {
      if (declared.has(name)) return `declares ${name} twice`;
      declared.add(name);
      if (assigned.has(name) && names.has(name) && kind !== 'function' && namesItself(node, name))
        return `assigns to ${name}, whose first value names it`;
    }
  }
  return undefined;
}

/** The declaration's own mention of the name is the first. */
function namesItself(node: Node, name: string): boolean {
  let count = 0;
  walk(node, AT_TOP, (inner, { hidden }) => {
    if (inner.type === 'Identifier' && inner.name === name && !hidden.has(name)) count++;
  });
  return count > 1;
}
