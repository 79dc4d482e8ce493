import type { EnteredRoute } from 'scopeway';
import { isGone, placeOf } from './place.js';
import type { Move, Story } from './story.js';

/** What an app does with its router, on any history. */
export const APP_MOVES: Record<string, Move> = {
  navigate: { weight: 4, play: (story) => story.router.navigate(story.url()) },
  replace: { play: (story) => story.router.navigate(story.url(), { replace: true }) },
  tab: { weight: 3, play: (story) => story.router.navigate(story.url(story.world.tabs), { resume: true }) },
  push: { weight: 2, play: (story) => story.router.push(story.url()) },
  pop: { play: ({ router }) => router.pop(1) },
  popUntil: { play: ({ router, random }) => router.popUntil(() => random.chance(0.5)) },
  replaceStack: { play: (story) => story.router.replaceStack(story.url()) },
  back: { weight: 2, play: ({ router }) => router.back() },
  forward: { play: ({ router }) => router.forward() },
  evict: { play: ({ router }) => router.evict() },
  signIn: {
    play: ({ router, world }) =>
      router.locator
        .pushScope({ bindings: world.bindings('session') })
        .catch((error) => error.code === 'scope-disposed' || Promise.reject(error)),
  },
  signOut: { play: ({ router: { locator } }) => locator.current !== locator.root && locator.popScope() },
};

/** Reloads the app, or else one of its routes. */
function reload(story: Story, entry?: EnteredRoute) {
  const { router, random, world } = story;
  const options = { guards: random.chance(0.3), fresh: random.chance(0.25) };
  story.note([entry?.pattern, ...Object.keys(options).filter((key) => options[key])].join(' ').trim());
  return world.data!.laws.reload(entry, options, () => (entry?.activatedRoute ?? router).reload(options));
}

function updateQuery(story: Story, key: string) {
  const { router, random, world } = story;
  const value = random.pick(['1', '2', null]);
  story.note(`${key}=${value}`);
  const options = { replace: random.chance(0.3) };
  return world.data!.laws.updateQuery(key, value, () => router.updateQuery({ [key]: value }, options));
}

/** What an app does whose data and routes can change. */
export const DATA_MOVES: Record<string, Move> = {
  reload: { weight: 3, play: (story) => reload(story) },
  'route reloads': { weight: 3, play: (story) => reload(story, story.random.pick(story.router.entered)) },
  updateQuery: {
    weight: 3,
    play: (story) => updateQuery(story, story.random.pick(['page', 'page', 'sort'])),
  },
  'two updates': { play: (story) => Promise.all(['page', 'sort'].map((key) => updateQuery(story, key))) },
  addRoutes: {
    weight: 2,
    play(story) {
      const { router, random, world } = story;
      const modules = router.entered.map(placeOf).filter((place) => place?.isModule && !isGone(place));
      const pattern = world.data!.add(random.pick([world.data!.root, ...modules]), random.pick(['x', 'y']));
      return pattern && story.note(pattern) && random.chance(0.6) && router.navigate(story.url([pattern]));
    },
  },
  removeRoutes: {
    play(story) {
      const added = story.random.pick(story.world.data!.added.slice(-2));
      return added && story.note(added.place.pattern) && added.remove();
    },
  },
};

/** The moves that a guard, resolver or `onInit` may make. */
export const HOOK_MOVES = [
  'navigate',
  'replace',
  'push',
  'reload',
  'route reloads',
  'updateQuery',
  'removeRoutes',
];
