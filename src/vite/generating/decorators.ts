import { loadParser } from '../reading/parser.js';
import {
  type ClassExpr,
  type Decorator,
  type Member,
  type SourceFile,
  importOf,
} from '../reading/summary.js';
import type { Edit } from './edits.js';

/** Passes every file that has a decorator or an `accessor` field, but not for Lit's `@click=` or a `* @param`. */
export const MAY_NEED_LOWERING =
  /(?:^|[\n;{}(=,)]|\*\/|\b(?:export|default|return)\s|=>|[:?[])\s*@[^\s@=(]*(?:[\s(]|$)|\baccessor\s/;

const isAnnotation = ({ expr }: Decorator) =>
  importOf(expr.type === 'call' ? expr.callee : expr)?.source === 'scopeway/annotations';

const codeOf = ({ expr, start, end }: Decorator) => expr.file.text.slice(start + 1, end);

/** A member's annotation moves below its class, so it must fit on that line and mean the same there. */
const canMove = ({ key, decorators }: Member) =>
  !decorators.length ||
  (/^[\w$]+$/.test(key) && decorators.every((each) => isAnnotation(each) && !/[\r\n#]/.test(codeOf(each))));

const canInline = ({ name, decorators, members, isDeclaration, exportAt = Infinity }: ClassExpr) =>
  !!name &&
  isDeclaration &&
  members.every(canMove) &&
  decorators.every((each) => isAnnotation(each) && each.end <= exportAt);

function editsOf({ name = '', decorators, members, end }: ClassExpr): Edit[] {
  const edits: Edit[] = [];
  const calls: string[] = [];
  for (const { key, kind, isStatic, decorators } of members) {
    const target = `${isStatic ? name : `${name}.prototype`}, '${key}'`;
    const descriptor = kind === 'field' ? '' : `, Object.getOwnPropertyDescriptor(${target})`;
    for (const each of decorators.toReversed()) {
      edits.push([each.start, each.end, (each === decorators[0] ? ';' : '').padEnd(each.end - each.start)]);
      calls.push(`${codeOf(each)}(${target}${descriptor});`);
    }
  }
  // A minifier renames classes, and `name: true` reads the name.
  const hasOptions = decorators.some(({ expr }) => expr.type === 'call' && expr.args.length);
  if (hasOptions && !members.some(({ key, isStatic }) => isStatic && key === 'name')) {
    calls.push(`Object.defineProperty(${name}, 'name', { value: '${name}' });`);
  }
  for (const each of decorators.toReversed()) {
    edits.push([each.start, each.start + 1, `const __annotation${each.start} = `], [each.end, each.end, ';']);
    calls.push(`__annotation${each.start}(${name});`);
  }
  return calls.length ? [...edits, [end, end, ` ${calls.join(' ')}`]] : [];
}

/**
 * The edits that turn Scopeway's annotations into plain calls, keeping every line where it is. They replace nothing, so they need
 * none of the helpers that lowering puts in each file, and most annotated files then need no lowering at all.
 */
export const inlineAnnotations = ({ classes }: SourceFile): Edit[] =>
  classes
    .filter(canInline)
    .flatMap(editsOf)
    .sort((a, b) => a[0] - b[0] || a[1] - b[1]);

function hasDecorators(node: unknown): boolean {
  if (typeof node !== 'object' || !node) return false;
  const { type } = node as { type?: unknown };
  return type === 'Decorator' || type === 'AccessorProperty' || Object.values(node).some(hasDecorators);
}

/** Lowers the decorators that are left once Vite has compiled TypeScript: the standard ones. */
export async function lowerDecorators(code: string, id: string, sourcemap: boolean) {
  const parse = await loadParser();
  if (!hasDecorators(parse(id, code, { lang: 'jsx' }).program)) return undefined;
  const { transform } = await import('esbuild');
  const result = await transform(code, {
    loader: 'jsx',
    jsx: 'preserve',
    sourcefile: id,
    sourcemap,
    charset: 'utf8',
    supported: { decorators: false },
  });
  return { code: result.code, map: result.map || null };
}
