import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { type AddressInfo, createServer } from 'node:net';
import { inRepository } from './site.js';

const isWindows = process.platform === 'win32';

export async function freePort() {
  const server = createServer();
  await once(server.listen(0, 'localhost'), 'listening');
  const { port } = server.address() as AddressInfo;
  await once(server.close(), 'close');
  return port;
}

export const runWithNpm = (script: string, ...args: string[]) =>
  execFileSync('npm', ['run', script, '--', ...args], {
    cwd: inRepository(''),
    encoding: 'utf8',
    shell: isWindows,
  });

/** Runs a script of package.json with a free `--port`, and resolves when it has printed its address. */
export async function serveWithNpm(script: string, ...args: string[]) {
  const port = await freePort();
  // In a process group of its own, so that the server ends with npm.
  const npm = spawn('npm', ['run', script, '--', '--port', String(port), ...args], {
    cwd: inRepository(''),
    env: { ...process.env, NO_COLOR: '1' },
    detached: !isWindows,
    shell: isWindows,
  });
  function stop() {
    if (npm.exitCode !== null) return;
    if (isWindows) execFileSync('taskkill', ['/pid', String(npm.pid), '/t', '/f']);
    else process.kill(-npm.pid!);
  }
  let output = '';
  await new Promise<void>((resolve, reject) => {
    const fail = () => reject(new Error(`npm run ${script} printed no address:\n${output}`));
    const limit = setTimeout(stop, 240_000).unref();
    npm.on('exit', fail);
    for (const stream of [npm.stdout, npm.stderr]) {
      stream.on('data', (text) => {
        if ((output += text).includes(`http://localhost:${port}/`)) resolve(clearTimeout(limit));
      });
    }
  });
  return { port, stop, output: () => output };
}
