import { advice } from '../di/development.js';
import { fail } from '../di/errors.js';
import type { Tag } from '../router/features/head.js';

const HEAD = '<!--app-head-->';
const BODY = '<!--app-html-->';

/** Line breaks too, since a parser turns a carriage return into a line feed. */
export const escape = (text: string): string =>
  text.replace(/[&<>"'\r\n]/g, (character) => `&#${character.charCodeAt(0)};`);

const NAMED: Record<string, string> = { amp: '&', lt: '<', gt: '>', quot: '"', apos: "'", nbsp: '\u00a0' };

/** Undoes numeric references, and the named ones that markup needs. */
export const unescape = (text: string): string =>
  text.replace(/&(?:#(x[\da-f]{1,5}|\d{1,6})|(\w+));/gi, (whole, code?: string, name?: string) =>
    code ? String.fromCodePoint(Number(code.replace(/^x/i, '0x'))) : (NAMED[name as string] ?? whole),
  );

/** The value of an attribute in the text of a start tag. */
export function attributeOf(tag: string, name: string): string | undefined {
  for (const [, key, value = ''] of tag.matchAll(/\s([^\s=>]+)(?:\s*=\s*("[^"]*"|'[^']*'|[^\s>]*))?/g))
    if (key?.toLowerCase() === name) return unescape(value.replace(/^(["'])(.*)\1$/s, '$2'));
  return undefined;
}

export const writeTag = ([name, attributes]: Tag): string =>
  `<${name}${attributes.map(([key, value]) => ` ${key}="${escape(String(value))}"`).join('')}>`;

/** The app's HTML, cut at its two marks. */
export class AppDocument {
  /** What its `<base>` says, as a path. */
  readonly base: string | undefined;
  /** The text of its own `<title>`. */
  readonly title: string;
  #parts: string[];
  #untitledParts: string[];

  constructor(readonly html: string) {
    const [headAt, bodyAt] = [HEAD, BODY].map((mark) => (typeof html === 'string' ? html.indexOf(mark) : -1));
    if (headAt === undefined || bodyAt === undefined || headAt < 0 || bodyAt < headAt) {
      fail(
        'invalid-argument',
        `The document needs ${HEAD} and, after it, ${BODY}.`,
        advice('Put the first in its <head>, and the second where the app belongs.'),
      );
    }
    // Blanked, so that a tag in a comment, or the title of a picture in the body, is not taken for the document's.
    const head = html
      .slice(0, bodyAt)
      .replace(/<!--.*?-->|<(script|svg)\b.*?<\/\1>/gis, (text) => ' '.repeat(text.length));
    const title = /<title\b[^>]*>(.*?)<\/title>/is.exec(head);
    const href = attributeOf(/<base\s[^>]*>/i.exec(head)?.[0] ?? '', 'href');
    this.base = href === undefined ? undefined : new URL('.', new URL(href, 'http://app.invalid')).pathname;
    this.title = unescape(title?.[1] ?? '');
    this.#parts = cut(html);
    this.#untitledParts = title
      ? cut(html.slice(0, title.index) + html.slice(title.index + title[0].length))
      : this.#parts;
  }

  /** A `title` takes the place of the document's own. */
  fill(title: string | undefined, head: string, body: string): string {
    const [start, middle, end] = title === undefined ? this.#parts : this.#untitledParts;
    const titleTag = title === undefined ? '' : `<title>${escape(String(title))}</title>`;
    return start + titleTag + head + middle + body + end;
  }
}

function cut(html: string): string[] {
  const [headAt, bodyAt] = [html.indexOf(HEAD), html.indexOf(BODY)];
  return [html.slice(0, headAt), html.slice(headAt + HEAD.length, bodyAt), html.slice(bodyAt + BODY.length)];
}
