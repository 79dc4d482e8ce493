import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';

/** Whether the Chromium from npm, which stands in where none is installed, runs on this machine. */
export const HAS_PACKAGED_CHROMIUM = process.platform === 'linux' && process.arch === 'x64';

const onPath = (names) =>
  names.flatMap((name) => (process.env.PATH ?? '').split(delimiter).map((folder) => join(folder, name)));

const onWindows = (path) =>
  [process.env.PROGRAMFILES, process.env['PROGRAMFILES(X86)'], process.env.LOCALAPPDATA]
    .filter(Boolean)
    .map((folder) => join(folder, path));

function fromVariable(name) {
  const path = process.env[name];
  if (path && !existsSync(path))
    throw new Error(`${name} is ${path}, which does not exist. Correct or unset it.`);
  return path || undefined;
}

async function findChromium() {
  const installed =
    fromVariable('CHROME_PATH') ??
    [
      ...onPath(['google-chrome', 'google-chrome-stable', 'chromium', 'chromium-browser']),
      '/Applications/Google Chrome.app/Contents/MacOS/Google Chrome',
      '/Applications/Chromium.app/Contents/MacOS/Chromium',
      ...onWindows('Google/Chrome/Application/chrome.exe'),
    ].find(existsSync);
  if (installed && !process.env.TEST_PACKAGED) return { executablePath: installed, headless: true };
  if (HAS_PACKAGED_CHROMIUM) {
    const { default: packaged } = await import('@sparticuz/chromium');
    return { executablePath: await packaged.executablePath(), headless: 'shell' };
  }
  throw new Error(
    'No browser found. Install Google Chrome or Chromium, or set CHROME_PATH to its executable.',
  );
}

function findFirefox() {
  const executablePath =
    fromVariable('FIREFOX_PATH') ??
    [
      ...onPath(['firefox', 'firefox-esr']),
      '/Applications/Firefox.app/Contents/MacOS/firefox',
      ...onWindows('Mozilla Firefox/firefox.exe'),
    ].find(existsSync);
  if (!executablePath)
    throw new Error('No Firefox found. Install it, or set FIREFOX_PATH to its executable.');
  return { browser: 'firefox', executablePath, headless: true };
}

/** Puppeteer's launch options for 'chromium' or 'firefox'. */
export async function launchOptions(engine = 'chromium') {
  if (engine === 'firefox') return findFirefox();
  const args = ['--disable-gpu', '--disable-quic', '--disable-component-update', '--js-flags=--expose-gc'];
  // Chromium refuses to start as root with its sandbox on; everyone else keeps the protection.
  if (process.getuid?.() === 0) args.push('--no-sandbox');
  return { ...(await findChromium()), args };
}
