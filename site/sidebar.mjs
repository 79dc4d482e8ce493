import { readFileSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { STAGE } from './folders.mjs';

const read = (path) => readFileSync(join(STAGE, path), 'utf8');
const linkTo = (page) => `/${page.replace(/(index)?\.md$/, '')}`;

/** The pages in the README's tables, in its order and under its headings; then any that it has left out. */
export function manualSidebar() {
  const groups = read('index.md')
    .split(/^#+ /m)
    .map((section) => ({
      text: section.split('\n', 1)[0],
      items: [...section.matchAll(/^\|.*/gm)].flatMap(([row]) => {
        const [, text, page] = /^\| *\[(.+?)\]\((docs\/[\w-]+\.md)\)/.exec(row) ?? [];
        return page ? { text: text.replaceAll('`', ''), link: linkTo(page) } : [];
      }),
    }));
  const listed = groups.flatMap(({ items }) => items.map(({ link }) => link));
  const others = readdirSync(join(STAGE, 'docs'))
    .map((name) => `docs/${name}`)
    .filter((page) => page.endsWith('.md') && !listed.includes(linkTo(page)))
    .map((page) => ({ text: /^# (.*)/m.exec(read(page))[1].replaceAll('`', ''), link: linkTo(page) }));
  return [...groups, { text: 'More', items: others }].filter(({ items }) => items.length);
}

/** By folder: all entry points, and the names under the one that the reader is in. */
export function referenceSidebars() {
  // TypeDoc takes the package for a folder, which holds its own names in groups and then the other entries.
  const [{ children, ...main }] = JSON.parse(read('api/navigation.json'));
  const entries = [
    { ...main, children: children.filter(({ path }) => !path) },
    ...children.filter(({ path }) => path).map((each) => ({ ...each, title: `${main.title}/${each.title}` })),
  ];
  const item = ({ title, path, children }) => ({
    text: title,
    link: path && linkTo(`api/${path}`),
    items: children?.map(item),
  });
  const sidebar = (open) => [
    { text: 'Back to the manual', link: '/' },
    { text: 'Entry points', items: entries.map((entry) => item({ ...entry, children: undefined })) },
    ...(open?.children ?? []).map(item),
  ];
  return Object.fromEntries([
    ['/api/', sidebar()],
    ...entries.map((entry) => [item(entry).link, sidebar(entry)]),
  ]);
}
