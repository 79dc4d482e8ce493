import type { Article, Comment, Draft, Profile } from '../src/api/types.js';

export interface Account {
  username: string;
  email: string;
  /** In the clear: this API is for trying the app out, and keeps nothing. */
  password: string;
  bio: string | null;
  image: string | null;
  token: string;
  follows: Set<Account>;
}

export interface Remark {
  id: number;
  body: string;
  createdAt: string;
  author: Account;
}

export interface Post extends Draft {
  slug: string;
  createdAt: string;
  updatedAt: string;
  author: Account;
  fans: Set<Account>;
  remarks: Remark[];
}

export class Store {
  accounts: Account[] = [];
  /** Newest first. */
  posts: Post[] = [];
  #lastId = 0;

  addAccount(fields: Pick<Account, 'username' | 'email' | 'password'> & Partial<Account>) {
    const account = {
      bio: null,
      image: null,
      token: crypto.randomUUID(),
      follows: new Set<Account>(),
      ...fields,
    };
    this.accounts.push(account);
    return account;
  }

  addPost(author: Account, draft: Draft, createdAt = new Date().toISOString()) {
    const words = draft.title.toLowerCase().match(/[\p{L}\p{N}]+/gu) ?? [];
    const slug = [...words.slice(0, 10), ++this.#lastId].join('-');
    const post: Post = {
      ...draft,
      slug,
      createdAt,
      updatedAt: createdAt,
      author,
      fans: new Set(),
      remarks: [],
    };
    this.posts.unshift(post);
    return post;
  }

  addRemark(post: Post, author: Account, body: string, createdAt = new Date().toISOString()) {
    const remark = { id: ++this.#lastId, body, createdAt, author };
    post.remarks.push(remark);
    return remark;
  }
}

// How each record looks to a viewer, who may be a guest.

export const userOf = ({ username, email, bio, image, token }: Account) => ({
  username,
  email,
  bio,
  image,
  token,
});

export function profileOf(account: Account, viewer?: Account): Profile {
  const { username, bio, image } = account;
  return { username, bio, image, following: !!viewer?.follows.has(account) };
}

export function articleOf({ author, fans, remarks, ...rest }: Post, viewer?: Account): Article {
  return {
    ...rest,
    author: profileOf(author, viewer),
    favorited: !!viewer && fans.has(viewer),
    favoritesCount: fans.size,
  };
}

export function commentOf({ author, ...rest }: Remark, viewer?: Account): Comment {
  return { ...rest, updatedAt: rest.createdAt, author: profileOf(author, viewer) };
}
