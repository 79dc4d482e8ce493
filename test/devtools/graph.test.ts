import { expect } from '@open-wc/testing';
import { Bind, inject, token } from 'scopeway';
import { home, startInspectable } from './support.js';

/** Opens the graph of singletons that inject each other as `needs` says. */
async function graphOf(needs: Record<string, string[]>) {
  const tokens = Object.fromEntries(Object.keys(needs).map((name) => [name, token(name)]));
  const bindings = Object.entries(needs).map(([name, others]) =>
    Bind.singleton(tokens[name], () => others.map((other) => inject(tokens[other]))),
  );
  const ui = await (await startInspectable([home], { bindings })).inspect();
  await ui.tab('Graph');
  return ui;
}

const contains = (node, { x, y }, margin = 0) =>
  Math.abs(x - node.offsetLeft - node.offsetWidth / 2) < node.offsetWidth / 2 + margin &&
  Math.abs(y - node.offsetTop - node.offsetHeight / 2) < node.offsetHeight / 2 + margin;

describe("the inspector's graph", () => {
  const diamond = { Page: ['Cart', 'Api', 'User'], Cart: ['Db', 'Api'], User: ['Api'], Db: ['Api'], Api: [] };

  it('draws an arrow from each asker to what it injected, behind no node', async () => {
    const ui = await graphOf(diamond);
    const nodes = ui.all('.node');
    const nameAt = (point) => nodes.find((node) => contains(node, point, 9)).firstElementChild.textContent;
    const arrows = ui.all('.edge').map((path) => {
      const points = Array.from({ length: 101 }, (_, i) =>
        path.getPointAtLength((path.getTotalLength() * i) / 100),
      );
      expect(points.filter((point) => nodes.some((node) => contains(node, point, -1)))).to.eql([]);
      return `${nameAt(points[0])} ${nameAt(points[100])}`;
    });
    expect(arrows).to.have.members(
      Object.entries(diamond).flatMap(([by, all]) => all.map((of) => `${by} ${of}`)),
    );
  });

  it('lights the arrows of the selected node, and shows its details', async () => {
    const ui = await graphOf(diamond);
    await ui.click('.node', 'Db');
    expect([ui.all('.edge.lit').length, ui.texts('h2')]).to.eql([2, ['Db']]);
    await ui.filter('user');
    expect(ui.texts('.node span')).to.eql(['Page', 'User', 'Api']);
  });

  it('follows the arrows with the arrow keys, and is one tab stop', async () => {
    const ui = await graphOf({ A: ['B'], B: [] });
    expect(ui.all('.node').map(({ tabIndex }) => tabIndex)).to.eql([0, -1]);
    await ui.press(ui.find('.node', 'A'), 'ArrowRight');
    expect(ui.texts(':focus')).to.eql(['B root']);
  });

  it('draws instances that get each other', async () => {
    class A {
      onInit = () => inject(B);
    }
    class B {
      a = inject(A);
    }
    const ui = await (await startInspectable([home], { bindings: [Bind.singleton(A), B] })).inspect();
    await ui.tab('Graph');
    expect([ui.all('.node').length, ui.all('.edge').length]).to.eql([2, 2]);
  });

  it('draws part of a huge graph, and says so', async () => {
    const many = Object.fromEntries(Array.from({ length: 300 }, (_, i) => [`S${i}`, ['Api']]));
    const ui = await graphOf({ Api: [], ...many });
    expect(ui.all('.edge').length).to.equal(200);
    expect(ui.texts('.reason')[0]).to.contain('Showing 200 of 300');
  });
});
