import assert from 'node:assert/strict';
import { it } from 'node:test';
import { render } from '@lit-labs/ssr';
import { collectResultSync } from '@lit-labs/ssr/lib/render-result.js';
import fc from 'fast-check';
import { html, noChange, nothing, svg } from 'lit';
import { ifDefined } from 'lit/directives/if-defined.js';
import { ref } from 'lit/directives/ref.js';
import { repeat } from 'lit/directives/repeat.js';
import { serve } from './support.js';

// prettier-ignore
const TEMPLATES: ((a: any, b: any, child: any) => unknown)[] = [
  (a, b, child) => html`<p title=${a} class="x ${a} y ${b}">${child}</p>${b}`,
  (a, b, child) => html`<input .value=${a} ?disabled=${b} @input=${() => {}} ${ref()} .other=${child}>`,
  (a, b, child) => html`<a title='a > "b"' href = ${a} @click="${b}">1 < 2 it's ${child} < ${b}</a>`,
  (a, b, child) => html`<!-- <b title=" -->${child}<svg>${svg`<circle r=${a} viewBox="0 ${b}" />`}</svg>`,
  (a, b, child) => html`<ul lang=${ifDefined(a)}>${repeat([a, b], (item) => html`<li id=${item}>${child}</li>`)}</ul>`,
  (a, b, child) => html`<style>a > b {}</style><table><tr>${[html`<td colspan=${a}>${b}</td>`, child]}</tr></table>`,
];

it("draws any template exactly as Lit's renderer does, the first time and later", async () => {
  const plain = fc.oneof(
    fc.string({ unit: fc.constantFrom(...`a<>&"'$ \n;`) }),
    fc.integer({ min: -1, max: 2 }),
    fc.constantFrom<unknown>(nothing, noChange, undefined, null, true, false, NaN, 1n, new Date(0)),
  );
  const { value } = fc.letrec((tie) => ({
    value: fc.oneof(
      { maxDepth: 4 },
      plain,
      fc.array(tie('value'), { maxLength: 2 }),
      fc
        .tuple(fc.constantFrom(...TEMPLATES), plain, plain, tie('value'))
        .map(([template, a, b, child]) => template(a, b, child)),
    ),
  }));
  let current: unknown;
  const { get } = serve({ routes: [{ path: '', render: () => current }] });
  const isAsLit = async (each: unknown) => {
    current = each;
    const drawn = /<!--scopeway-->(.*)<!--\/scopeway-->/s.exec((await get('/')).body)?.[1];
    assert.equal(drawn, collectResultSync(render(each)));
  };
  await fc.assert(fc.asyncProperty(value, isAsLit), { numRuns: 1500 });
});
