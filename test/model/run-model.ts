import { memoryHistory } from 'scopeway';
import { flush } from '../support/async.js';
import { APP_MOVES, DATA_MOVES, HOOK_MOVES } from './app-moves.js';
import { BrowserTab } from './browser-tab.js';
import { DataApp } from './data-app.js';
import { checkAgreement, checkClosed } from './laws.js';
import { type Setting, Story } from './story.js';
import { World } from './world.js';

const SETTINGS = {
  memory(): Setting {
    const history = memoryHistory('/');
    return { history, steps: 40, address: () => history.entries[history.index]! };
  },
  browser: (): Setting => new BrowserTab({ hasNavigationApi: true }),
  'browser without the Navigation API': (): Setting => new BrowserTab({ hasNavigationApi: false }),
};

/** A `data` app has every move of a `plain` one, and route data that can change. */
const APPS = { plain: undefined, data: DataApp };
type Where = keyof typeof SETTINGS;
type App = keyof typeof APPS;

/** Lets some of the slow code go on, or with odds of 1 all of it. */
async function openGates({ gates, random }: World, odds: number) {
  do {
    for (const open of gates.splice(0)) {
      if (random.chance(odds)) open();
      else gates.push(open);
    }
    await flush();
  } while (odds === 1 && gates.length);
}

async function playMoves(story: Story, setting: Setting, shell: Element) {
  const { world, router, random } = story;
  const moves = { ...APP_MOVES, ...(world.data && DATA_MOVES), ...setting.moves };
  const names = Object.entries(moves).flatMap(([name, { weight = 1 }]) => Array<string>(weight).fill(name));
  if (world.data) {
    world.data.interject = () => {
      const name = random.pick(HOOK_MOVES);
      story.perform(`a hook's ${name}`, moves[name]!);
    };
  }
  while (story.lines.length < setting.steps && !world.violations.length) {
    const name = random.pick(names);
    story.perform(name, moves[name]!);
    for (let ticks = random.pick([0, 0, 1, 5, 20]); ticks; ticks--) await Promise.resolve();
    checkAgreement(world, shell, undefined);
    if (random.chance(0.3)) continue;
    await openGates(world, random.pick([0.5, 1, 1]));
    await setting.rest?.(story);
    checkAgreement(world, shell, router.navigation.value ? undefined : setting.address());
    world.data?.laws.checkEnded();
  }
}

/** Whatever still hangs, the newest navigation wins, and disposal ends everything. */
async function playEnding(story: Story, setting: Setting, shell: Element) {
  const { world, router, unsettled } = story;
  world.isCalm = true;
  await openGates(world, 1);
  await setting.rest?.(story);
  const last = await router.navigate('/');
  if (last.status !== 'completed') world.violations.push(`the last navigation was ${last.status}`);
  checkAgreement(world, shell, setting.address());
  await router.dispose().catch((error) => world.expectKnown(error));
  // Disposers that never end are given up on by timers.
  const isOver = () => !unsettled.size && world.resources.every(({ closes }) => closes);
  for (let turns = 0; turns < 100 && !isOver(); turns++) await new Promise((resolve) => setTimeout(resolve));
  await flush();
  for (const label of unsettled) world.violations.push(`${label} never settled`);
  checkClosed(world);
  world.data?.laws.checkEnded();
}

/** Plays one random story, and returns what went wrong in it. */
export async function runModel(seed: number, where: Where = 'memory', app: App = 'plain') {
  const setting = SETTINGS[where]();
  const world = new World(seed, setting.history, APPS[app]);
  const story = new Story(world);
  const { violations } = world;
  const shell = document.createElement('route-shell');
  shell.append(document.createElement('route-outlet'));
  shell.router = world.router;

  const onStray = (event) => {
    event.preventDefault();
    event.stopImmediatePropagation();
    violations.push(`unhandled: ${event.reason?.stack ?? event.reason}`);
  };
  const { reportError } = globalThis;
  globalThis.reportError = (error) => world.expectKnown(error);
  addEventListener('unhandledrejection', onStray, true);
  setting.begin?.(story);
  document.body.append(shell);
  try {
    await playMoves(story, setting, shell);
    await playEnding(story, setting, shell);
  } finally {
    shell.remove();
    await setting.end?.();
    removeEventListener('unhandledrejection', onStray, true);
    globalThis.reportError = reportError;
  }
  return { violations, story: story.lines, statuses: story.statuses, made: world.resources.length };
}

/** The first of `count` seeds whose story goes wrong, in a way that fits the pattern `symptom`, if any does. */
export async function firstFailure(first: number, count: number, where?: Where, app?: App, symptom = '') {
  for (let seed = first; seed < first + count; seed++) {
    const { violations, story } = await runModel(seed, where, app);
    if (violations.some((each) => new RegExp(symptom).test(each))) return { seed, violations, story };
  }
  return null;
}
