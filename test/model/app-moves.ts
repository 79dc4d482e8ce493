import type { Move } from './story.js';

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
