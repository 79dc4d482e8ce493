import '@lit-labs/ssr/lib/install-global-dom-shim.js';
import assert from 'node:assert/strict';
import { it } from 'node:test';

// The shim is installed late, since one of its imports awaits, and it has to come before Lit.
const { LitElement, html } = await import('lit');
const { serve } = await import('./support.js');

it("works under Lit's global DOM shim, and leaves an element that is not Lit's to the browser", async () => {
  class Vanilla extends HTMLElement {
    connectedCallback() {
      this.innerHTML = 'never';
    }
  }
  customElements.define('x-vanilla', Vanilla);
  class Layout extends LitElement {
    render() {
      return html`Layout <x-vanilla><route-outlet></route-outlet></x-vanilla>`;
    }
  }
  const { get, errors } = serve({
    routes: [{ component: Layout, children: [{ path: '', title: 'T', component: Vanilla }] }],
  });
  const { text, markup } = await get('/');
  assert.deepEqual([errors, text, markup.match(/<x-vanilla/g)?.length], [[], 'Layout', 2]);
});
