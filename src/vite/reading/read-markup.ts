import type { ESTree } from 'vite';
import type { Reader } from './reader.js';
import type { Expr } from './summary.js';

/** Records the custom elements of a Lit template, and what it gives to `.routes` and `.bindings`. */
export function noteMarkup(
  reader: Reader,
  { quasis }: ESTree.TemplateLiteral,
  values: readonly Expr[],
): void {
  const texts = quasis.map(({ value }) => value.raw);
  const markup = texts.join(' ').replace(/<!--[^]*?-->/g, '');
  // What stands in another shell, or in a template, may get its scope from elsewhere or never be shown.
  const isElsewhere = /<(route-shell|template)\b/.test(markup);
  const reach = isElsewhere ? { ...reader.reachHere, isConditional: true } : reader.reachHere;
  for (const [name] of markup.matchAll(/(?<=<)[a-z][\w.]*-[\w.-]*/g))
    reader.current?.tags.push({ name, reach });

  const elements: { tag?: string; routes?: Expr; bindings?: Expr }[] = [{}];
  for (const [index, value] of values.entries()) {
    const before = texts[index] ?? '';
    for (const [tag] of before.matchAll(/(?<=<)[a-z][\w.-]*/g)) elements.push({ tag });
    const property = /\.(bindings|routes)\s*=\s*["']?$/.exec(before)?.[1];
    if (property) Object.assign(elements.at(-1) ?? {}, { [property]: value });
  }
  for (const { tag, routes, bindings } of elements) {
    if (tag === 'route-shell' && routes) reader.file.shells.push({ routes, bindings });
    else if (bindings) reader.file.bindingLists.push(bindings);
  }
}
