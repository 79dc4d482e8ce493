// From script start to first page. A router is imported only once the clock runs, so evaluating its code counts.
// Fetching it does not, and nor does Lit, which every page here needs.
import { type Comparison, median } from './harness.js';
import { BenchPage, type MountApp, sectionsOf, visitsTo } from './router-app.js';

const ROUTES = 1000;

const apps: Record<string, () => Promise<MountApp>> = {
  '@tanstack/router-core': async () => (await import('./tanstack-peer.mjs')).tanStackApp,
  'Scopeway, core': async () => (await import('./scopeway-app.js')).scopewayApp,
};

/** Nanoseconds until the page at the address has rendered. It is called in a page that has run nothing else. */
export async function timeStart(name: string): Promise<number> {
  const sections = sectionsOf(ROUTES);
  const { url } = visitsTo(sections)();
  history.replaceState(null, '', url);
  const start = performance.now();
  const mountApp = await apps[name]!();
  await mountApp(sections);
  await BenchPage.shown?.updateComplete;
  const time = performance.now() - start;
  if (`/${BenchPage.shown?.shadowRoot!.textContent}` !== url) throw new Error(`${name} did not show ${url}.`);
  return time * 1e6;
}

/** Each copy of this module has a text of its own, so that the engine has no compiled code for it. */
async function timeInFrame(source: string, name: string): Promise<number> {
  const frame = Object.assign(document.createElement('iframe'), { src: '/' });
  await new Promise((resolve) => document.body.appendChild(frame).addEventListener('load', resolve));
  const url = URL.createObjectURL(
    new Blob([source, `//${crypto.randomUUID()}`], { type: 'text/javascript' }),
  );
  const copy = await (frame.contentWindow as Window & typeof globalThis).eval(`import('${url}')`);
  const time = await copy.timeStart(name);
  URL.revokeObjectURL(url);
  frame.remove();
  return time;
}

export default async function (rounds = 41): Promise<Comparison[]> {
  const source = await (await fetch(import.meta.url)).text();
  const entries = Object.keys(apps).map((name) => ({ name, times: [] as number[] }));
  for (let round = 0; round < rounds; round++) {
    for (const { name, times } of round % 2 ? entries.toReversed() : entries)
      times.push(await timeInFrame(source, name));
  }
  const rows = entries.map(({ name, times }) => ({
    name,
    median: median(times),
    ratio: median(times.map((time, round) => time / entries[0]!.times[round]!)),
  }));
  return [{ title: `From script start to first page, ${ROUTES.toLocaleString('en')} routes`, rows }];
}
