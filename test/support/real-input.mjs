// The test runner's half of real.ts: it has the browser's driver perform what a test page asks for.
import { json } from 'node:stream/consumers';

const BLANK = '<!doctype html><html lang="en"><title>Blank</title><body></body></html>';

/** The mouse and the keyboard of the one page that is running. */
function devicesOf(launcher) {
  if (launcher.devices) return launcher.devices;
  const [page] = launcher.activePages.values();
  return page.puppeteerPage;
}

async function holding(keyboard, keys, action) {
  for (const key of keys) await keyboard.down(key);
  try {
    await action?.();
  } finally {
    for (const key of keys.toReversed()) await keyboard.up(key);
  }
}

const actions = {
  click: ({ mouse, keyboard }, { x, y, button = 'left', modifiers = [] }) =>
    holding(keyboard, modifiers, () => mouse.click(x, y, { button })),
  press: ({ keyboard }, { key }) => holding(keyboard, key.split(/\+(?=.)/)),
  type: ({ keyboard }, { text }) => keyboard.type(text),
};

/** A plugin that answers `/__real` with input, and `/__blank` with an empty page for frames and windows. */
export const realInput = (launcher) => ({
  name: 'real-input',
  async serve({ path, method, req }) {
    if (path === '/__blank') return { body: BLANK, type: 'html' };
    if (path !== '/__real' || method !== 'POST') return undefined;
    const { action, ...details } = await json(req);
    const outcome = await actions[action](devicesOf(launcher), details).then(
      () => ({}),
      (error) => ({ error: error.message }),
    );
    return { body: JSON.stringify(outcome), type: 'json' };
  },
});
