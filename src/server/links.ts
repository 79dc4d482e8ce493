// Lit's server renderer passes over directives on elements. So a template that has a `routeLink` is drawn from a
// copy in which attribute bindings stand in its place.
import { type TemplateResult, nothing } from 'lit';
import { type DirectiveClass, directive } from 'lit/directive.js';
import { getDirectiveClass, isTemplateResult } from 'lit/directive-helpers.js';
import { RouteLink, type RouteLinkOptions, isCurrent } from '../elements/route-link.js';
import { pathAndAfter, resolveUrl } from '../router/history/url.js';
import type { RouterCore } from '../router/navigation/core.js';
import { placesIn } from './bindings.js';

type Directed = { values: unknown[] };

/** A link may have a `class` of its own, so its `activeClass` is written under this name at first. */
const ACTIVE_CLASS = 'data-scopeway-class';
const REST_OF_TAG = /(?:[^>"']|"[^"]*"|'[^']*')*>/y;
const ATTRIBUTE = /\s([^\s=>]+)(?:\s*=\s*(?:"([^"]*)"|'([^']*)'|([^\s>]*)))?/g;

/** Moves the active classes of each current link into its `class`. */
export function withActiveClasses(html: string): string {
  let done = '';
  let end = 0;
  for (let at; (at = html.indexOf(` ${ACTIVE_CLASS}="`, end)) >= 0;) {
    const start = html.lastIndexOf('<', at);
    REST_OF_TAG.lastIndex = at;
    if (start < end || !REST_OF_TAG.test(html)) break;
    const classes: string[] = [];
    const tag = html
      .slice(start, REST_OF_TAG.lastIndex)
      .replace(ATTRIBUTE, (whole, name, ...values: string[]) => {
        const value = (values[0] ?? values[1] ?? values[2] ?? '').replaceAll('"', '&quot;');
        if (name === 'class') classes.unshift(value);
        else if (name === ACTIVE_CLASS) classes.push(value);
        else return whole;
        return '';
      });
    done += html.slice(end, start) + tag.replace(/\s/, () => ` class="${classes.join(' ')}" `);
    end = REST_OF_TAG.lastIndex;
  }
  return done + html.slice(end);
}

/** A value to draw in place of `value`, in which each `routeLink` at any depth writes its attributes. */
export function withLinks(value: unknown, core: RouterCore): unknown {
  if (typeof value !== 'object' || !value) return value;
  if (isTemplateResult(value)) return 'strings' in value ? inTemplate(value, core) : value;
  const Directive = getDirectiveClass(value);
  if (Directive) return linking(Directive)(core, ...(value as Directed).values);
  return Symbol.iterator in value
    ? Array.from(value as Iterable<unknown>, (item) => withLinks(item, core))
    : value;
}

function inTemplate(template: TemplateResult, core: RouterCore): TemplateResult {
  const { strings, values } = template;
  let changed: unknown[] | undefined;
  let links = '';
  for (let index = 0; index < values.length; index++) {
    const value = values[index];
    const place = typeof value === 'object' && value && placesIn(strings)[index];
    if (place === 'element' && getDirectiveClass(value) === RouteLink) {
      links += `${index},`;
      const [url, options = {}] = (value as Directed).values as [unknown, RouteLinkOptions?];
      (changed ??= values.slice(0, index)).push(...attributesOf(core, url, options));
    } else {
      // What a property is given must reach it as it is.
      const drawn = place === 'child' ? withLinks(value, core) : value;
      if (drawn !== value) changed ??= values.slice(0, index);
      changed?.push(drawn);
    }
  }
  return changed
    ? { ...template, strings: links ? copyOf(strings, links) : strings, values: changed }
    : template;
}

/** `href`, `aria-current` and the active classes, as the directive sets them in a browser. */
function attributesOf(core: RouterCore, input: unknown, options: RouteLinkOptions): unknown[] {
  const { current, addresses, tree } = core;
  try {
    const url = resolveUrl(input, current.url, addresses, options);
    // Most links are plainly to elsewhere.
    const mayBeShown = current.path.startsWith(url.pathname) || (current.path + url.pathname).includes('%');
    const isShown = mayBeShown && tree.historyEntry && isCurrent(url, current, options);
    const href = addresses.toHref(pathAndAfter(url));
    return isShown ? [href, 'page', options.activeClass || nothing] : [href, nothing, nothing];
  } catch (error) {
    core.onError(error);
    return [nothing, nothing, nothing];
  }
}

const copies = new WeakMap<TemplateStringsArray, Map<string, TemplateStringsArray>>();

/** The strings, with three attributes for each binding that `links` lists. */
function copyOf(strings: TemplateStringsArray, links: string): TemplateStringsArray {
  const known = copies.get(strings)?.get(links);
  if (known) return known;
  const isLink = (index: number) => links.split(',').includes(String(index));
  const texts = strings.flatMap((text, index) => {
    const start = (isLink(index - 1) ? '"' : '') + text;
    return isLink(index) ? [`${start}href="`, '" aria-current="', `" ${ACTIVE_CLASS}="`] : start;
  });
  // Lit reads the markup by index, but iterates for the digest by which the browser recognises the template.
  const copy = Object.assign(texts, { raw: texts, [Symbol.iterator]: () => strings[Symbol.iterator]() });
  copies.set(strings, (copies.get(strings) ?? new Map<string, TemplateStringsArray>()).set(links, copy));
  return copy;
}

const wrappers = new WeakMap<DirectiveClass, (core: RouterCore, ...values: unknown[]) => unknown>();

/** The same directive, for templates that come out of it, as those of `repeat` do. */
function linking(Directive: DirectiveClass) {
  let wrapper = wrappers.get(Directive);
  if (wrapper) return wrapper;
  const Base = Directive as unknown as new () => { render(...values: unknown[]): unknown };
  class Linking extends Base {
    override render(core: RouterCore, ...values: unknown[]) {
      return withLinks(super.render(...values), core);
    }
  }
  wrappers.set(Directive, (wrapper = directive(Linking as unknown as DirectiveClass)));
  return wrapper;
}
