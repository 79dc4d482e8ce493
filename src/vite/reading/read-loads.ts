// The ways other than `import` declarations in which a file makes Vite load others.
import { AS_ASSET } from './resolver.js';
import { type CallExpr, type Expr, type SourceFile, methodName } from './summary.js';

const textIn = (expr: Expr | undefined) =>
  expr?.type === 'literal' && typeof expr.value === 'string' ? expr.value : undefined;

const isGlobal = (expr: Expr | undefined, name: RegExp) => expr?.type === 'global' && name.test(expr.name);

export function noteImport(file: SourceFile, source: string, at: number, isForTypes = false): void {
  file.loads.push({ kind: isForTypes ? 'types' : 'module', source, at });
  if (/[?&](shared)?worker\b/.test(source))
    file.loads.push({ kind: 'worker', source: source.replace(/\?.*/, ''), at });
}

/** Vite bundles every file that a relative path with variables in it could name. */
export function noteComputedImport(source: Expr): void {
  const spell = (part: Expr): string =>
    part.type === 'concat' ? part.parts.map(spell).join('') : (textIn(part) ?? '*');
  const pattern = spell(source).replace(/\*+/g, '*');
  if (source.type !== 'concat' || /^(\*|\/|\w+:)/.test(pattern) || AS_ASSET.test(pattern)) return;
  source.file.loads.push({ kind: 'glob', patterns: [pattern], at: source.at });
}

/** Notes `import.meta.glob(…)` and `new Worker(new URL(…))`. */
export function noteLoadingCall(call: CallExpr): void {
  const { callee, args, file, at } = call;
  const [first, options] = args;
  if (call.isNew && isGlobal(callee, /^(Shared)?Worker$/)) {
    const url = first?.type === 'call' && isGlobal(first.callee, /^URL$/) && textIn(first.args[0]);
    if (url && !/^\w+:/.test(url))
      file.loads.push({ kind: 'worker', source: /^\w/.test(url) ? `./${url}` : url, at });
  } else if (methodName(call) === 'glob' && callee.type === 'member' && isGlobal(callee.object, /^import$/)) {
    const option = (name: string) =>
      options?.type === 'object' ? options.entries.find(({ key }) => textIn(key) === name)?.value : undefined;
    if (/\b(raw|url)\b/.test(textIn(option('query') ?? option('as')) ?? '')) return;
    const patterns = (first?.type === 'array' ? first.items : [first]).map(textIn);
    const isPlain = !option('base') && !option('query') && patterns.every((each) => each !== undefined);
    file.loads.push({ kind: 'glob', patterns: isPlain ? patterns : undefined, at });
  }
}
