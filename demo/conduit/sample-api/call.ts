import type { Account, Store } from './store.js';

/** Ends a request with the specification's form of error. */
export function refuse(status: number, errors: Record<string, string[]>): never {
  throw Response.json({ errors }, { status });
}

/** One request, and the records and fields that it names. Each getter refuses it if that is missing or wrong. */
export class Call {
  readonly viewer: Account | undefined;

  constructor(
    readonly store: Store,
    readonly request: Request,
    readonly params: Record<string, string | undefined>,
    /** What is inside the body's one key, such as `user`. */
    readonly fields: Record<string, unknown>,
  ) {
    const header = request.headers.get('authorization');
    this.viewer = store.accounts.find(({ token }) => header === `Token ${token}`);
    if (header && !this.viewer) refuse(401, { token: ['is invalid'] });
  }

  get user() {
    return this.viewer ?? refuse(401, { token: ['is missing'] });
  }

  get account() {
    return (
      this.store.accounts.find(({ username }) => username === this.params.username) ??
      refuse(404, { profile: ['not found'] })
    );
  }

  get post() {
    return (
      this.store.posts.find(({ slug }) => slug === this.params.slug) ??
      refuse(404, { article: ['not found'] })
    );
  }

  own<Item extends { author: Account }>(item: Item) {
    return item.author === this.user ? item : refuse(403, { message: ['Only its author may change this.'] });
  }

  /** Fields that must not be blank. One that is left out keeps its value in `current`. */
  texts<Name extends string>(names: Name[], current?: Record<Name, string>) {
    const entries = names.map((name) => [name, this.fields[name] ?? current?.[name]] as const);
    const blank = entries.filter(([, value]) => typeof value !== 'string' || !value.trim());
    if (blank.length) refuse(422, Object.fromEntries(blank.map(([name]) => [name, ["can't be blank"]])));
    return Object.fromEntries(entries) as Record<Name, string>;
  }

  optionalText(name: string, current: string | null) {
    const value = name in this.fields ? this.fields[name] : current;
    return value === null || typeof value === 'string'
      ? value || null
      : refuse(422, { [name]: ['must be text'] });
  }

  tags(current: string[] = []) {
    const tags = this.fields.tagList ?? current;
    const isValid = Array.isArray(tags) && tags.every((tag) => typeof tag === 'string');
    return isValid ? [...new Set(tags)] : refuse(422, { tagList: ['must be a list of texts'] });
  }
}
