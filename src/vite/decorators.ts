import { Visitor, parseSync } from 'vite';
import { type ClassExpr, type SourceFile, importOf } from './summary.js';

/** Passes every file that has a decorator or an `accessor` field, but not for Lit's `@click=` or a `* @param`. */
export const MAY_NEED_LOWERING =
  /(?:^|[\n;{}(=,)]|\*\/|\b(?:export|default|return)\s|=>|[:?[])\s*@[^\s@=(]*(?:[\s(]|$)|\baccessor\s/;

function hasOnlyAnnotations({ name, decorators, isDeclaration, exportAt = Infinity }: ClassExpr): boolean {
  return (
    name !== undefined &&
    decorators.length > 0 &&
    decorators.every(
      ({ expr, end }) =>
        end <= exportAt && expr.type === 'call' && importOf(expr.callee)?.source === 'scopeway/annotations',
    ) &&
    isDeclaration
  );
}

/**
 * Turns Scopeway's class annotations into plain calls, on the same lines. They never replace their class, so they
 * need none of the helpers that lowering puts in each file, and most annotated files then need no lowering at all.
 */
export function inlineAnnotations({ text, classes }: SourceFile): string | undefined {
  const edits: [start: number, end: number, text: string][] = [];
  for (const { name, decorators, members, end } of classes.filter(hasOnlyAnnotations)) {
    const hasOwnName = members.some(({ key, isStatic }) => isStatic && key === 'name');
    let calls = '';
    for (const decorator of decorators) {
      const local = `__annotation${decorator.start}`;
      const code = text.slice(decorator.start + 1, decorator.end);
      edits.push([decorator.start, decorator.end, `const ${local} = ${code};`]);
      calls = `${local}(${name});${calls}`;
      // A minifier renames classes, and `name: true` reads the name.
      if (!hasOwnName && !/^\w+\(\)$/.test(code))
        calls = `Object.defineProperty(${name}, 'name', { value: '${name}' });${calls}`;
    }
    edits.push([end, end, ` ${calls}`]);
  }
  if (!edits.length) return undefined;
  return edits
    .sort(([a], [b]) => a - b)
    .reduceRight((code, [start, end, insert]) => code.slice(0, start) + insert + code.slice(end), text);
}

function needsLowering(code: string, id: string): boolean {
  let isFound = false;
  const found = () => void (isFound = true);
  new Visitor({ Decorator: found, AccessorProperty: found }).visit(
    parseSync(id, code, { lang: 'jsx' }).program,
  );
  return isFound;
}

/** Lowers the decorators that are left once Vite has compiled TypeScript: the standard ones. */
export async function lowerDecorators(code: string, id: string, sourcemap: boolean) {
  if (!needsLowering(code, id)) return undefined;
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
