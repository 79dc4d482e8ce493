import { expect } from '@open-wc/testing';
import { LitElement } from 'lit';
import { startApp } from '../support/app.js';
import { replace } from './browser/support.js';

for (const [name, getName] of Object.entries({
  'no getName': undefined,
  'a getName that knows nothing': () => null,
})) {
  it(`shows defined and undefined classes, constructing each once, in a registry with ${name}`, async () => {
    let made = 0;
    const showing = (text: string) =>
      class extends LitElement {
        count = ++made;
        render = () => text;
      };
    const [Named, Nameless] = [showing('named'), showing('nameless')];
    const tag = `named-page-${name.length}`;
    customElements.define(tag, Named);
    replace(customElements, 'getName', getName);
    const { router, text, errors } = await startApp([
      { path: '/', component: Named },
      { path: '/b', component: Nameless },
    ]);
    expect([text(), router.entered[0].element.localName]).to.eql(['named', tag]);
    await router.navigate('/b');
    expect([text(), made, errors]).to.eql(['nameless', 2, []]);
  });
}
