// What a request costs beside Lit's server renderer alone: npm run bench -- server
//
//   node test/bench/server.bench.mjs [--rounds 41]     on the production build, which `npm run build` makes
//
// Both sides are functions from a Request to a Response, and draw the same elements with the same data. They take turns
// in one process, and the clock is its CPU time, which other programs disturb less than they do the wall's.
import assert from 'node:assert/strict';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { parseArgs } from 'node:util';
import { build } from 'esbuild';
import { production } from './production.mjs';

const { values } = parseArgs({ options: { rounds: { type: 'string', default: '41' } } });
const rounds = Number(values.rounds);
assert.ok(Number.isInteger(rounds) && rounds > 0, '--rounds must be a whole number above 0.');

const WARM_UP_ROUNDS = 10;
const TARGET = 1.3;
const ROUTE_COUNTS = [10, 1000, 10_000];
const PAGES = [
  { name: 'A shelf of 48 books', books: 48, batch: 25 },
  { name: 'A shelf of 12 books', books: 12, batch: 75 },
  { name: 'A tiny page', books: 0, batch: 300 },
];

async function loadApp() {
  const scratch = mkdtempSync(join(tmpdir(), 'scopeway-bench-'));
  const outfile = join(scratch, 'app.mjs');
  const entryPoints = [join(import.meta.dirname, 'server-app.mjs')];
  await build({ entryPoints, outfile, bundle: true, format: 'esm', platform: 'node', plugins: [production] });
  return import(pathToFileURL(outfile).href).finally(() => rmSync(scratch, { recursive: true }));
}

const median = (list) => list.toSorted((a, b) => a - b)[Math.floor(list.length / 2)];

function shuffled(list) {
  const rest = [...list];
  return list.map(() => rest.splice(Math.floor(Math.random() * rest.length), 1)[0]);
}

/** The body, once the request's scope has closed. */
async function ask(handler, path) {
  let closing;
  const response = await handler(new Request(`http://localhost${path}`), {
    waitUntil: (promise) => (closing = promise),
  });
  const body = await response.text();
  await closing;
  assert.equal(response.status, 200);
  return body;
}

/** Microseconds of CPU time for one request. */
async function time({ handler, sections }, batch) {
  await new Promise((resolve) => setTimeout(resolve));
  const start = process.cpuUsage();
  for (let index = 0; index < batch; index++)
    await ask(handler, `/section-${(index * 7919) % sections}/shelves/7`);
  const { user, system } = process.cpuUsage(start);
  return (user + system) / batch;
}

/** What a reader gets: the text and the links. */
const contentOf = (body) =>
  body
    .replace(/<!--.*?-->|<(script|style)\b.*?<\/\1>/gs, '')
    .replace(/<a\s[^>]*?href="(.*?)"[^>]*>|<.*?>/gs, ' $1 ')
    .replace(/\s+/g, ' ');

const { litAlone, scopeway } = await loadApp();
for (const { name, books, batch } of PAGES) {
  const contenders = [
    { label: '@lit-labs/ssr alone', handler: litAlone(books), sections: 10, times: [] },
    {
      label: 'the same, sending data',
      handler: litAlone(books, { sendsData: true }),
      sections: 10,
      times: [],
    },
    ...ROUTE_COUNTS.map((sections) => ({
      label: `Scopeway, ${sections.toLocaleString('en')} routes`,
      handler: scopeway(books, sections),
      sections,
      times: [],
    })),
  ];
  const bodies = await Promise.all(contenders.map(({ handler }) => ask(handler, '/section-3/shelves/7')));
  for (const body of bodies) assert.equal(contentOf(body), contentOf(bodies[0]));
  assert.equal(bodies[0].split('<book-card').length - 1, books);

  for (let round = 0; round < WARM_UP_ROUNDS + rounds; round++) {
    // A batch pays for some of the garbage of the one before it, so none may always follow the same.
    for (const contender of shuffled(contenders)) {
      const spent = await time(contender, batch);
      if (round >= WARM_UP_ROUNDS) contender.times.push(spent);
    }
  }

  console.log(
    `\n${name}, ${(bodies[0].length / 1000).toFixed(1)} kB: CPU time for a request (target ${TARGET}×)`,
  );
  for (const { label, times } of contenders) {
    const ratio = median(times.map((spent, round) => spent / contenders[0].times[round]));
    console.log(
      `  ${label.padEnd(24)} ${median(times).toFixed(0).padStart(6)} µs ${ratio.toFixed(2).padStart(8)}×`,
    );
  }
}
