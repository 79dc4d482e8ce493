import { ActivatedRoute, type Route, inject } from 'scopeway/core';
import { article, comments } from '../api/queries.js';
import { pageTitle } from '../ui/parts.js';
import { ArticlePage } from './article-page.js';
import { CommentCommands } from './comment-section.js';

export default {
  component: ArticlePage,
  bindings: [CommentCommands],
  resolve: { article, comments },
  title: () => pageTitle(inject(ActivatedRoute).resolved(article).title),
} satisfies Route;
