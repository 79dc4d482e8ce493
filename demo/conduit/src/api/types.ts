// What the RealWorld API sends and takes.

export interface User {
  username: string;
  email: string;
  bio: string | null;
  image: string | null;
  token: string;
}

export interface Profile extends Pick<User, 'username' | 'bio' | 'image'> {
  following: boolean;
}

export interface Draft {
  title: string;
  description: string;
  body: string;
  tagList: string[];
}

export interface Article extends Draft {
  slug: string;
  createdAt: string;
  updatedAt: string;
  favorited: boolean;
  favoritesCount: number;
  author: Profile;
}

export type Preview = Omit<Article, 'body'>;

export interface ArticlePage {
  articles: Preview[];
  articlesCount: number;
}

export interface Comment {
  id: number;
  body: string;
  createdAt: string;
  updatedAt: string;
  author: Profile;
}
