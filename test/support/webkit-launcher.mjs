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
