import DOMPurify from 'dompurify';
import { marked } from 'marked';

// What Markdown itself makes, and a little more. No forms, styles, classes or ids: with those, an article could
// pass for a part of the app.
const ALLOWED_TAGS =
  'a b blockquote br code del details em h1 h2 h3 h4 h5 h6 hr i img kbd li ol p pre strong sub summary sup table tbody td th thead tr ul';
const ALLOWED_ATTR = 'align alt href src start title';

const renderer = new marked.Renderer();
renderer.checkbox = ({ checked }) => (checked ? '☑ ' : '☐ ');

/** Anyone can write an article, so its HTML is sanitised. The result is nodes, which are never parsed again. */
export function renderMarkdown(text: string) {
  const fragment = DOMPurify.sanitize(marked.parse(text, { async: false, renderer }), {
    ALLOWED_TAGS: ALLOWED_TAGS.split(' '),
    ALLOWED_ATTR: ALLOWED_ATTR.split(' '),
    ALLOW_ARIA_ATTR: false,
    ALLOW_DATA_ATTR: false,
    RETURN_DOM_FRAGMENT: true,
  });
  if (!fragment) return text;
  for (const link of fragment.querySelectorAll('a')) link.rel = 'nofollow ugc noreferrer';
  // They may scroll sideways, which must work by keyboard too.
  for (const block of fragment.querySelectorAll<HTMLElement>('pre, table')) block.tabIndex = 0;
  return fragment;
}
