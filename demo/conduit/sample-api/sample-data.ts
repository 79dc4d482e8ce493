// Made-up accounts and articles.
import { Store } from './store.js';

export const SAMPLE_PASSWORD = 'sample-password';

const picture = (letter: string, colour: string) =>
  `data:image/svg+xml,${encodeURIComponent(
    `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 64 64"><rect width="64" height="64" fill="${colour}"/>` +
      `<text x="32" y="43" text-anchor="middle" font-family="Georgia,serif" font-size="32" fill="#fff">${letter}</text></svg>`,
  )}`;

const TOUR = `Every page of this app is a route, and every route has a **scope**: a place for the objects that the page needs. Leave the page, and they are closed for you.

## Signing in is a scope too

It holds the user, a client that sends their token, and a cache of all that they have fetched.

\`\`\`ts
await locator.pushScope({
  name: 'session',
  bindings: [Session, Api, bindQueryClient()],
});
\`\`\`

> Signing out is one pop. There is no list of things to reset, so nothing can be missing from it.

## What lives where

| Scope   | Holds            | Ends when               |
| ------- | ---------------- | ----------------------- |
| root    | the guest client | the tab is closed       |
| session | the user's cache | the user signs out      |
| editor  | the draft        | you publish, or give up |

## Things to try

1. Sign in as \`sample-baker@example.com\`, with the password \`${SAMPLE_PASSWORD}\`.
2. Start [an article](/editor), then try to leave without publishing it.
3. Favorite this one, and go back: the list knows already.`;

export function sampleStore() {
  const store = new Store();
  const account = (role: string, colour: string, interest: string) =>
    store.addAccount({
      username: `sample-${role}`,
      email: `sample-${role}@example.com`,
      password: SAMPLE_PASSWORD,
      bio: `A fictional sample account that writes about ${interest}.`,
      image: picture(role.charAt(0).toUpperCase(), colour),
    });
  const baker = account('baker', '#b4602c', 'bread');
  const coder = account('coder', '#4553a8', 'software');
  const gardener = account('gardener', '#4a7a32', 'growing things');

  // Oldest first: author, title, summary, tags, text.
  const articles = [
    [
      gardener,
      'Start with one pot',
      'A whole garden is too many ways to fail at once.',
      'garden beginners',
      'Choose a herb that you like to eat, and put it where you will pass it every day. When it has lived through a month, buy a second pot.',
    ],
    [
      baker,
      'Weigh everything',
      'A cup of flour is an opinion. A hundred grams is a fact.',
      'baking beginners',
      'Flour packs down, so no two cups hold the same. With scales, a good loaf can be made **again**, and a bad one tells you what to change.',
    ],
    [
      coder,
      'Name the states',
      'Three booleans make eight cases, and you meant four.',
      'code design',
      'Write the cases that can happen as one union, such as `loading | signedIn | signedOut | offline`. The others can then no longer be written at all.',
    ],
    [
      gardener,
      'Compost is mostly waiting',
      'Greens, browns, air, and a season or two.',
      'garden patience',
      'If it smells, add cardboard. If nothing happens, add water and peelings. In either case turn it over, and go and do something else.',
    ],
    [
      baker,
      'The fridge is an ingredient',
      'A cold night does more for dough than any kneading.',
      'baking patience',
      'Shape the loaf in the evening and leave it in the cold. By morning it tastes of more, holds its shape, and is easier to score.',
    ],
    [
      coder,
      'Put the filter in the URL',
      'If it can be shared, it can be reloaded too.',
      'code routing',
      'A page number that lives in the address survives Back, a reload and a message to a friend. One that lives in a variable survives none of them.',
    ],
    [
      gardener,
      'Water less often, and for longer',
      'Roots go where the water went.',
      'garden how-to',
      'A daily sprinkle keeps roots near the surface, where the first hot week finds them. Soak the bed, then leave it until the top is dry.',
    ],
    [
      baker,
      'Flatbread in twenty minutes',
      'For the evenings when nobody planned ahead.',
      'baking how-to',
      'You need:\n\n- 200 g of flour\n- 180 g of yoghurt\n- a teaspoon of baking powder, and some salt\n\nMix, rest, roll thin, and cook in a dry, hot pan.',
    ],
    [
      coder,
      'An error should say what to do',
      'Its reader is tired, and did not write the code.',
      'code writing',
      'Say what was asked for, where it was looked for, and what would fix it. *Something went wrong* is none of the three.',
    ],
    [
      gardener,
      'In praise of the untidy corner',
      'The best thing to do for a garden is sometimes nothing.',
      'garden design',
      'Leave the seed heads standing and the leaves where they fell. What spends the winter there will eat your aphids in spring.',
    ],
    [
      baker,
      'Keep a notebook by the oven',
      'Change one thing at a time, and write it down.',
      'baking writing',
      'Note the flour, the water, the hours and how warm the kitchen was. After ten loaves you have a recipe that no book could have given you.',
    ],
    [
      coder,
      'How this app is put together',
      'Routes own their state, so leaving a page is all the cleaning up there is.',
      'code routing design',
      TOUR,
    ],
  ] as const;

  const day = (index: number, hour = 12) => new Date(Date.UTC(2025, 2, 3 + 4 * index, hour)).toISOString();
  articles.forEach(([author, title, description, tags, body], index) => {
    const post = store.addPost(author, { title, description, body, tagList: tags.split(' ') }, day(index));
    const others = store.accounts.filter((each) => each !== author);
    post.fans = new Set(others.slice(0, index % 3));
    if (body !== TOUR) return;
    store.addRemark(
      post,
      gardener,
      'A sample comment: so a scope is a pot, and the route is the plant?',
      day(index, 13),
    );
    store.addRemark(post, coder, 'A sample reply: yes, and it washes itself.', day(index, 14));
  });
  baker.follows.add(gardener);
  return store;
}
