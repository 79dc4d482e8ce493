import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { createServer } from 'node:net';
import { setTimeout as sleep } from 'node:timers/promises';

async function freePort() {
  const server = createServer();
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const { port } = server.address();
  await once(server.close(), 'close');
  return port;
}

const BUTTONS = ['left', 'middle', 'right'];

/** WebDriver's codes for the keys that are not characters. */
const KEYS = {
  Backspace: '\uE003',
  Tab: '\uE004',
  Enter: '\uE006',
  Shift: '\uE008',
  Control: '\uE009',
  Alt: '\uE00A',
  Escape: '\uE00C',
  Space: ' ',
  PageUp: '\uE00E',
  PageDown: '\uE00F',
  End: '\uE010',
  Home: '\uE011',
  ArrowLeft: '\uE012',
  ArrowUp: '\uE013',
  ArrowRight: '\uE014',
  ArrowDown: '\uE015',
  Delete: '\uE017',
  Meta: '\uE03D',
};

/** As much of Puppeteer's mouse and keyboard as real-input.mjs uses, as WebDriver actions. */
function devices(command) {
  const perform = (type, actions) => command('POST', '/actions', { actions: [{ type, id: type, actions }] });
  const key = (type, name) => ({ type, value: KEYS[name] ?? name });
  return {
    mouse: {
      click: (x, y, { button }) =>
        perform('pointer', [
          { type: 'pointerMove', x, y },
          ...['pointerDown', 'pointerUp'].map((type) => ({ type, button: BUTTONS.indexOf(button) })),
        ]),
    },
    keyboard: {
      down: (name) => perform('key', [key('keyDown', name)]),
      up: (name) => perform('key', [key('keyUp', name)]),
      type: (text) =>
        perform(
          'key',
          [...text].flatMap((name) => {
            const stroke = [key('keyDown', name), key('keyUp', name)];
            return name === name.toLowerCase()
              ? stroke
              : [key('keyDown', 'Shift'), ...stroke, key('keyUp', 'Shift')];
          }),
        ),
    },
  };
}

/** A launcher for the test runner that drives WebKitGTK through its WebDriver. It needs a display. */
export function webkitLauncher() {
  const active = new Set();
  let driver;
  let endpoint;

  async function command(method, path, body) {
    const response = await fetch(endpoint + path, { method, body: body && JSON.stringify(body) });
    const { value } = await response.json();
    if (!response.ok) throw new Error(`WebKitWebDriver: ${value.error}: ${value.message}`);
    return value;
  }

  return {
    name: 'WebKit',
    type: 'webdriver',
    concurrency: 1,
    devices: devices(command),
    async initialize() {
      const port = await freePort();
      driver = spawn('WebKitWebDriver', [`--port=${port}`, '--host=127.0.0.1'], { stdio: 'ignore' });
      await once(driver, 'spawn').catch((cause) => {
        throw new Error('No WebKitWebDriver found. On Debian, install webkit2gtk-driver and xvfb.', {
          cause,
        });
      });
      endpoint = `http://127.0.0.1:${port}`;
      for (let tries = 0; tries < 100 && !(await command('GET', '/status').catch(() => false)); tries++)
        await sleep(100);
      const { sessionId } = await command('POST', '/session', { capabilities: {} });
      endpoint += `/session/${sessionId}`;
    },
    async startSession(id, url) {
      active.add(id);
      // A new window for each file: a reused one's history fills up.
      const { handle } = await command('POST', '/window/new', { type: 'window' });
      await command('DELETE', '/window');
      await command('POST', '/window', { handle });
      await command('POST', '/url', { url });
    },
    isActive: (id) => active.has(id),
    getBrowserUrl: () => command('GET', '/url'),
    async stopSession(id) {
      active.delete(id);
      await command('POST', '/url', { url: 'about:blank' });
      return {};
    },
    async stop() {
      await command('DELETE', '').catch(() => {});
      driver?.kill();
    },
  };
}
