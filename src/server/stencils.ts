// Lit's renderer makes several objects for each binding, every time. A template without custom elements always comes
// out the same but for its values, so Lit draws it once with placeholders, and later drawings only fill those in.
import type { RenderInfo } from '@lit-labs/ssr';
import { renderValue } from '@lit-labs/ssr/lib/render-value.js';
import { escapeHtml } from '@lit-labs/ssr/lib/util/escape-html.js';
import { type TemplateResult, nothing } from 'lit';
import { isTemplateResult } from 'lit/directive-helpers.js';
import { type BindingPlace, placesIn } from './bindings.js';

export type Chunks = ReturnType<typeof renderValue>;

/** Markup, and between each two pieces the index of the value that goes there. */
type Stencil = (string | number)[];

/** Lit writes `.checked=${false}` as `checked="false"`, which to a browser means true. */
const UNSET_FLAG =
  /^(autofocus|autoplay|checked|controls|disabled|hidden|loop|multiple|muted|novalidate|open|readonly|required|reversed|selected)="(false|undefined|null|0)"$/i;

export const isUnsetFlag = (chunk: string): boolean =>
  chunk.length < 24 && chunk.endsWith('"') && UNSET_FLAG.test(chunk);

/** Tags that Lit has to see each time, or whose content is not markup, and a binding in a comment. */
const NEEDS_LIT = /<([a-z][^\s/>]*-|(slot|template|textarea|title|style|script)\b)|<!--((?!-->).)*\0/is;
/** Values that change an attribute's markup, and so get a stencil of their own. */
const SPECIAL: unknown[] = [nothing, undefined, null, false, true, '', 0];
const MAX_VARIANTS = 64;
const [START, END] = ['<!--lit-part-->', '<!--/lit-part-->'];
const HOLE = `hole${Math.random().toString(36).slice(2)}-`;

/** By the kinds of a template's values. `null` is for one that only Lit can draw. */
const stencils = new WeakMap<TemplateStringsArray, Map<string, Stencil> | null>();

/** What Lit's `renderValue` gives, or the same markup in fewer pieces. */
export function drawValue(value: unknown, info: RenderInfo): Chunks {
  if (Array.isArray(value)) return [START, ...value.map((item) => () => drawValue(item, info)), END];
  const stencil = isTemplateResult(value) && 'strings' in value && stencilFor(value, info);
  if (!stencil) return renderValue(value, info);

  const { strings, values } = value;
  const places = placesIn(strings);
  const chunks: Chunks = [];
  let text = stencil[0] as string;
  for (let at = 1; at < stencil.length; at += 2) {
    const index = stencil[at] as number;
    const each = values[index];
    if (places[index] !== 'child') text += escapeHtml(String(each));
    else if (typeof each === 'string' || typeof each === 'number')
      text += START + escapeHtml(String(each)) + END;
    else {
      chunks.push(text, () => drawValue(each, info));
      text = '';
    }
    text += stencil[at + 1];
  }
  chunks.push(text);
  return chunks;
}

/** `h` for a hole, `-` for a value that is not drawn, a digit for a special one, and `?` for any other. */
function kindOf(value: unknown, place: BindingPlace | undefined): string {
  if (place !== 'attribute') return place === 'child' ? 'h' : '-';
  if (value && (typeof value === 'string' || typeof value === 'number')) return 'h';
  return SPECIAL.includes(value) ? String(SPECIAL.indexOf(value)) : '?';
}

function stencilFor(template: TemplateResult, info: RenderInfo): Stencil | undefined {
  const { strings, values } = template;
  let variants = stencils.get(strings);
  if (variants === undefined)
    stencils.set(strings, (variants = NEEDS_LIT.test(strings.join('\0')) ? null : new Map()));
  if (!variants) return undefined;
  const places = placesIn(strings);
  let kinds = '';
  for (let index = 0; index < values.length; index++) kinds += kindOf(values[index], places[index]);
  const known = variants.get(kinds);
  if (known || kinds.includes('?') || variants.size >= MAX_VARIANTS) return known;

  const holes = values.map((value, index) => (kinds[index] === 'h' ? `${HOLE}${index};` : value));
  const stencil = collect(renderValue({ ...template, values: holes }, info))
    .replace(new RegExp(`${START}(${HOLE}\\d+;)${END}`, 'g'), '$1')
    .split(new RegExp(`${HOLE}(\\d+);`))
    .map((piece, at) => (at % 2 ? Number(piece) : piece));
  variants.set(kinds, stencil);
  return stencil;
}

function collect(chunk: unknown): string {
  if (typeof chunk === 'function') return collect((chunk as () => unknown)());
  if (Array.isArray(chunk)) return chunk.map(collect).join('');
  return typeof chunk === 'string' && !isUnsetFlag(chunk) ? chunk : '';
}
