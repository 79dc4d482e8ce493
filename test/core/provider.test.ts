import { expect } from '@open-wc/testing';
import { html } from 'lit';
import { Bind, ScopeProvider, WatchingElement, token } from 'scopeway/core';
import { flush } from '../support/async.js';
import { itInDevelopment } from '../support/build.js';
import { startCore } from './support.js';

const Word = token<string>('Word');
customElements.define(
  'word-reader',
  class extends WatchingElement {
    createRenderRoot = () => this;
    render = () => this.get(Word);
  },
);

describe('a provider in an app that imports only the core', () => {
  const [warn, setTimer] = [console.warn, setTimeout];
  afterEach(() => {
    console.warn = warn;
    window.setTimeout = setTimer;
  });

  itInDevelopment('is warned of while it is not defined, and takes over once it is', async () => {
    const warnings: string[] = [];
    const waiting: (() => void)[] = [];
    console.warn = ({ code, message }) => code && warnings.push(`${code}: ${message}`);
    window.setTimeout = ((run, delay) => (delay === 3000 ? waiting.push(run) : setTimer(run, delay))) as any;
    const pass = async () => {
      await flush();
      for (const run of waiting.splice(0)) run();
      return warnings.splice(0);
    };
    const inner = [Bind.value(Word, 'inner')];
    const provided = () =>
      html`<scope-provider .bindings=${inner}><word-reader></word-reader></scope-provider>`;
    const { router, text } = await startCore(
      [
        { path: '/', render: () => html`<word-reader></word-reader>` },
        { path: '/:id', render: provided },
      ],
      { bindings: [Bind.value(Word, 'outer')] },
    );
    expect(await pass()).to.eql([]);
    await router.navigate('/1');
    expect(await pass()).to.eql([
      "missing-feature: <scope-provider> is not defined, so it binds nothing. Call customElements.define('scope-provider', ScopeProvider).",
    ]);
    await router.navigate('/2');
    await flush();
    customElements.define('scope-provider', ScopeProvider);
    expect([await pass(), text()]).to.eql([[], 'inner']);
  });
});
