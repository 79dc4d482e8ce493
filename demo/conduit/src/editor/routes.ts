import {
  ActivatedRoute,
  Bind,
  type Route,
  type RouteContext,
  inject,
  redirect,
  requireParam,
} from 'scopeway/core';
import { Api } from '../api/api.js';
import { orNotFound } from '../api/queries.js';
import type { Article } from '../api/types.js';
import { Session } from '../auth/session.js';
import { pageTitle } from '../ui/parts.js';
import { DraftCubit } from './draft-cubit.js';
import { EditorPage } from './editor-page.js';

/** Past the cache: an edit of an old copy would undo the newer one. */
async function original(context: RouteContext): Promise<Article> {
  const { username } = inject(Session).state;
  const article = await inject(Api).article(requireParam(context, 'slug'), context.signal).catch(orNotFound);
  return article.author.username === username
    ? article
    : redirect('/article/:slug', { params: { slug: article.slug } });
}

const editor = {
  component: EditorPage,
  canDeactivate: () => !inject(DraftCubit).isDirty || confirm('Discard your changes?'),
  hasUnsavedWork: () => inject(DraftCubit).isDirty,
} satisfies Route;

export default [
  { path: '', ...editor, title: pageTitle('New article'), bindings: [DraftCubit] },
  {
    path: ':slug',
    ...editor,
    title: pageTitle('Edit article'),
    resolve: { original },
    bindings: [
      Bind.lazySingleton(DraftCubit, () => new DraftCubit(inject(ActivatedRoute).resolved(original))),
    ],
  },
] as const satisfies readonly Route[];
