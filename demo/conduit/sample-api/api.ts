// The RealWorld API, in memory.
import { Call, refuse } from './call.js';
import { sampleStore } from './sample-data.js';
import { type Account, type Post, articleOf, commentOf, profileOf, userOf } from './store.js';

const ARTICLE_TEXTS = ['title', 'description', 'body'] as const;
const created = (body: object) => Response.json(body, { status: 201 });

function credentials(call: Call, current?: Account) {
  const fields = call.texts(['username', 'email', 'password'], current);
  for (const name of ['username', 'email'] as const) {
    const isTaken = call.store.accounts.some((each) => each !== current && each[name] === fields[name]);
    if (isTaken) refuse(422, { [name]: ['has already been taken'] });
  }
  return fields;
}

function list({ request, store, viewer }: Call, isFromFeed: (post: Post) => boolean = () => true) {
  const { tag, author, favorited, offset, limit } = Object.fromEntries(new URL(request.url).searchParams);
  const posts = store.posts.filter(
    (post) =>
      isFromFeed(post) &&
      (!tag || post.tagList.includes(tag)) &&
      (!author || post.author.username === author) &&
      (!favorited || [...post.fans].some(({ username }) => username === favorited)),
  );
  const page = posts.slice(Math.max(0, Number(offset) || 0)).slice(0, Math.max(1, Number(limit) || 20));
  return {
    articles: page.map((post) => ({ ...articleOf(post, viewer), body: undefined })),
    articlesCount: posts.length,
  };
}

const follow =
  (change: 'add' | 'delete') =>
  ({ user, account }: Call) => {
    user.follows[change](account);
    return { profile: profileOf(account, user) };
  };

const favorite =
  (change: 'add' | 'delete') =>
  ({ user, post }: Call) => {
    post.fans[change](user);
    return { article: articleOf(post, user) };
  };

/** The first that fits is used. */
const operations: Record<string, (call: Call) => object | void> = {
  'POST /users': (call) => created({ user: userOf(call.store.addAccount(credentials(call))) }),
  'POST /users/login'(call) {
    const { email, password } = call.texts(['email', 'password']);
    const account = call.store.accounts.find((each) => each.email === email && each.password === password);
    return { user: userOf(account ?? refuse(401, { 'email or password': ['is invalid'] })) };
  },
  'GET /user': ({ user }) => ({ user: userOf(user) }),
  'PUT /user'(call) {
    const { user } = call;
    const [bio, image] = [call.optionalText('bio', user.bio), call.optionalText('image', user.image)];
    return { user: userOf(Object.assign(user, credentials(call, user), { bio, image })) };
  },

  'GET /profiles/:username': ({ account, viewer }) => ({ profile: profileOf(account, viewer) }),
  'POST /profiles/:username/follow': follow('add'),
  'DELETE /profiles/:username/follow': follow('delete'),

  'GET /articles': (call) => list(call),
  'GET /articles/feed'(call) {
    const { follows } = call.user;
    return list(call, ({ author }) => follows.has(author));
  },
  'POST /articles'(call) {
    const post = call.store.addPost(call.user, { ...call.texts([...ARTICLE_TEXTS]), tagList: call.tags() });
    return created({ article: articleOf(post, call.user) });
  },
  'GET /articles/:slug': ({ post, viewer }) => ({ article: articleOf(post, viewer) }),
  'PUT /articles/:slug'(call) {
    const post = call.own(call.post);
    const change = { ...call.texts([...ARTICLE_TEXTS], post), tagList: call.tags(post.tagList) };
    return {
      article: articleOf(Object.assign(post, change, { updatedAt: new Date().toISOString() }), call.user),
    };
  },
  'DELETE /articles/:slug'(call) {
    call.store.posts.splice(call.store.posts.indexOf(call.own(call.post)), 1);
  },
  'POST /articles/:slug/favorite': favorite('add'),
  'DELETE /articles/:slug/favorite': favorite('delete'),

  'GET /articles/:slug/comments': ({ post, viewer }) => ({
    comments: post.remarks.map((remark) => commentOf(remark, viewer)),
  }),
  'POST /articles/:slug/comments'(call) {
    const { user, post } = call;
    return { comment: commentOf(call.store.addRemark(post, user, call.texts(['body']).body), user) };
  },
  'DELETE /articles/:slug/comments/:id'(call) {
    const { remarks } = call.post;
    const remark =
      remarks.find(({ id }) => `${id}` === call.params.id) ?? refuse(404, { comment: ['not found'] });
    remarks.splice(remarks.indexOf(call.own(remark)), 1);
  },

  'GET /tags'({ store }) {
    const uses = new Map<string, number>();
    for (const tag of store.posts.flatMap(({ tagList }) => tagList)) uses.set(tag, (uses.get(tag) ?? 0) + 1);
    return {
      tags: [...uses]
        .sort((a, b) => b[1] - a[1])
        .slice(0, 20)
        .map(([tag]) => tag),
    };
  },
};

const table = Object.entries(operations).map(
  ([line, operation]) =>
    [new RegExp(`^${line.replace(' ', ' /api').replace(/:(\w+)/g, '(?<$1>[^/]+)')}$`), operation] as const,
);

async function read(request: Request, groups: Record<string, string> = {}) {
  try {
    const params = Object.fromEntries(
      Object.entries(groups).map(([name, text]) => [name, decodeURIComponent(text)]),
    );
    const [fields] = Object.values(JSON.parse((await request.text()) || '{}') as Record<string, object>);
    return { params, fields: { ...fields } };
  } catch {
    return refuse(400, { request: ['is malformed'] });
  }
}

/** Makes an API with the sample data, as a function from a request to its response. */
export function createSampleApi() {
  const store = sampleStore();
  return async (request: Request): Promise<Response> => {
    try {
      const line = `${request.method} ${new URL(request.url).pathname}`;
      const [pattern, operation] =
        table.find(([pattern]) => pattern.test(line)) ?? refuse(404, { path: ['not found'] });
      const { params, fields } = await read(request, pattern.exec(line)?.groups);
      const answer = operation(new Call(store, request, params, fields));
      if (answer instanceof Response) return answer;
      return answer ? Response.json(answer) : new Response(null, { status: 204 });
    } catch (error) {
      if (error instanceof Response) return error;
      throw error;
    }
  };
}
