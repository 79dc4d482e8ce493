import { html } from 'lit';
import 'scopeway/devtools';
import { onTeardown, startApp } from '../support/app.js';

export const textOf = (node) => node.textContent.replace(/\s+/g, ' ').trim();

/** Waits, frame by frame, until an assertion holds. The inspector gathers changes before it redraws. */
export async function eventually(assertion: () => unknown) {
  for (let frames = 600; ; frames--) {
    try {
      return assertion();
    } catch (error) {
      if (!frames) throw error;
      await new Promise(requestAnimationFrame);
    }
  }
}

/** What a user does with an inspector, and sees in it. */
export function drive(inspector) {
  const all = (selector): any[] => [...inspector.shadowRoot.querySelectorAll(selector)];
  const find = (selector, start = '') => all(selector).find((each) => textOf(each).startsWith(start));
  const click = (selector, start?) => (find(selector, start).click(), inspector.updateComplete);
  return {
    inspector,
    all,
    find,
    click,
    texts: (selector) => all(selector).map(textOf),
    /** The tree's lines, indented by level. */
    lines: () => all('[role=treeitem]').map((line) => '  '.repeat(line.ariaLevel - 1) + textOf(line)),
    details: () => textOf(find('.details')),
    select: (start) => click('[role=treeitem]', start),
    tab: (name) => click('[role=tab]', name),
    filter(text) {
      Object.assign(find('input'), { value: text }).dispatchEvent(new Event('input'));
      return inspector.updateComplete;
    },
    press(target, key, more = {}) {
      target.dispatchEvent(new KeyboardEvent('keydown', { key, bubbles: true, composed: true, ...more }));
      return inspector.updateComplete;
    },
  };
}

/** Adds an inspector, open unless `properties` say otherwise. */
export async function addInspector(parent, properties = {}) {
  const inspector = Object.assign(document.createElement('scope-inspector'), { open: true }, properties);
  parent.append(inspector);
  onTeardown(() => {
    inspector.remove();
    localStorage.removeItem('scopeway-inspector');
  });
  await inspector.updateComplete;
  return drive(inspector);
}

/** Starts an app. `inspect` then puts an inspector in its shell. */
export async function startInspectable(routes, options = {}) {
  const app = await startApp(routes, options);
  return { ...app, inspect: (properties?) => addInspector(app.container.firstElementChild, properties) };
}

export const home = { path: '', name: 'home', render: () => html`Home` };

/** Lets the test move `performance.now()` on. */
export function controlTime() {
  let now = Math.ceil(performance.now());
  performance.now = () => now;
  onTeardown(() => delete (performance as any).now);
  return (milliseconds: number) => void (now += milliseconds);
}
