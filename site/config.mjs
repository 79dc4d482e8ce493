// VitePress's configuration.
import { existsSync, readFileSync } from 'node:fs';
import { join, posix } from 'node:path';
import { slug } from 'github-slugger';
import { OUT, ROOT, STAGE } from './folders.mjs';
import { manualSidebar, referenceSidebars } from './sidebar.mjs';

const { description, version } = JSON.parse(readFileSync(join(ROOT, 'package.json'), 'utf8'));

/** Reads a page as a repository's host does. */
function asInRepository(markdown) {
  const { rules } = markdown.renderer;
  const { code_inline: inlineCode, fence } = rules;
  // Vue would take `{{ … }}` for an expression.
  rules.code_inline = (...args) => inlineCode(...args).replace('<code', '<code v-pre');
  rules.fence = (tokens, index, ...rest) =>
    tokens[index].info === 'mermaid'
      ? `<MermaidDiagram source="${markdown.utils.escapeHtml(tokens[index].content)}" />`
      : fence(tokens, index, ...rest);
  markdown.core.ruler.push('repository-links', ({ tokens, env }) => {
    for (const { children } of tokens) if (children) relink(children, env.relativePath ?? '');
  });
}

/** The README is the home page here, and a link to a file that only the repository has becomes plain text. */
function relink(tokens, page) {
  for (const [index, token] of tokens.entries()) {
    if (token.type !== 'link_open') continue;
    const href = token.attrGet('href');
    const target = posix.join(posix.dirname(page), href.split('#')[0]);
    if (target === 'README.md') token.attrSet('href', href.replace('README.md', 'index.md'));
    else if (!existsSync(join(STAGE, target)) && existsSync(join(ROOT, target))) {
      const close = tokens.slice(index).find(({ type }) => type === 'link_close');
      for (const each of [token, close]) each.type = 'text';
    }
  }
}

export default {
  title: 'Scopeway',
  description,
  outDir: OUT,
  // Or each page would hold the data of all sidebars.
  metaChunk: true,
  ignoreDeadLinks: 'localhostLinks',
  transformHead: ({ siteData }) => [['link', { rel: 'icon', href: `${siteData.base}icon.svg` }]],
  markdown: { anchor: { slugify: slug }, attrs: { disable: true }, config: asInRepository },
  vite: { build: { chunkSizeWarningLimit: 2000 } },
  themeConfig: {
    logo: '/icon.svg',
    nav: [
      { text: 'Tutorial', link: '/docs/tutorial' },
      { text: 'Recipes', link: '/docs/recipes' },
      { text: `API ${version}`, link: '/api/', activeMatch: '^/api/' },
    ],
    sidebar: { ...referenceSidebars(), '/': manualSidebar() },
    outline: [2, 3],
    search: {
      provider: 'local',
      options: {
        // An entry's page only lists names that have pages of their own.
        _render: (source, env, markdown) =>
          /^api\/.*index\.md$/.test(env.relativePath) ? '' : markdown.render(source, env),
        // The manual comes before the reference. This function is sent to the browser as text.
        miniSearch: { searchOptions: { boostDocument: (id) => (id.includes('/docs/') ? 3 : 1) } },
      },
    },
  },
};
