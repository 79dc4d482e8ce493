import { expect } from '@open-wc/testing';
import { LitElement } from 'lit';
import { viewTransitions } from 'scopeway';
import { page, startApp } from '../../support/app.js';

async function start(routes: any[]) {
  const transitions: ViewTransition[] = [];
  const observers = [viewTransitions({ onTransition: (transition) => transitions.push(transition) })];
  return { ...(await startApp([page('', 'home'), ...routes], { observers })), transitions };
}

describe('viewTransitions', () => {
  it('animates a page that waits for a frame, instead of freezing until the browser gives up', async () => {
    class Framed extends LitElement {
      async getUpdateComplete() {
        await new Promise(requestAnimationFrame);
        return super.getUpdateComplete();
      }
      render = () => 'a';
    }
    const { router, text, transitions } = await start([{ path: 'a', component: Framed }]);
    await router.navigate('/a');
    // It rejects if the browser has given up.
    await transitions[0].ready;
    expect(text()).to.equal('a');
  });

  it('does not animate a reload, though it makes new elements', async () => {
    const { router, transitions } = await start([]);
    const [before] = router.entered;
    await router.reload({ fresh: true });
    expect([router.entered[0] === before, transitions]).to.eql([false, []]);
  });
});
