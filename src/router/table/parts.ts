/** A piece of a path pattern, as in the URLPattern standard: fixed text, or a parameter with the text around it. */
export interface Part {
  /** The text before the parameter, or all of it. Outside a `{group}`, each slash starts a new part. */
  prefix: string;
  /** The parameter's name, or the number of an unnamed one. Empty for fixed text. */
  readonly name: string;
  /** What the parameter accepts: {@link WILDCARD}, the user's expression or, if empty, one segment. */
  readonly regexp: string;
  readonly suffix: string;
  /** `?`, `*`, `+` or nothing. */
  readonly modifier: string;
}

/** A pattern, taken apart. */
export interface Parsed {
  readonly parts: Part[];
  /** False if some of its syntax had to be read as text. */
  readonly isValid: boolean;
  /** The query and hash of a URL. */
  readonly after: string;
}

/** The expression that `*` stands for. */
export const WILDCARD = '.*';

/** Text up to the next slash or sign; a `:name`; or one character, which may be escaped. */
const TOKEN = /\/?[^/\\:*(){}?+#]+|:[\p{ID_Start}$_][\p{ID_Continue}$\u200c\u200d]*|\\?./gsu;

/** Segments that are each simple text or one `:name`. */
const PLAIN = /^(?:\/(?:[\w.-]+|:[a-z]\w*))+$/i;

/** Whether a URL may lack the part. */
export const isOptional = ({ modifier }: Part): boolean => modifier === '?' || modifier === '*';

/** Whether a URL may have the part more than once. */
export const isRepeated = ({ modifier }: Part): boolean => modifier === '+' || modifier === '*';

/** Whether a parameter goes by a number, for lack of a name. */
export const isNumbered = (name = ''): boolean => /^\d/.test(name);

const isName = (token = '') => token[0] === ':' && token !== ':';
const isText = (token = '') => token[0] !== ':' && !'\\*(){}?+'.includes(token);
const textOf = (token = '') => (token[0] === '\\' && token.slice(1)) || token;

/** Takes a pattern apart, in linear time. With `isUrl`, a query or hash may follow it. */
export function parsePattern(source: string, isUrl = false): Parsed {
  // A table is parsed cold, and most of its patterns are whole segments of text or names.
  return PLAIN.test(source)
    ? { parts: source.match(/\/[^/]+/g)!.map(segmentPart), isValid: true, after: '' }
    : parseTokens(source.match(TOKEN) ?? [], isUrl);
}

const segmentPart = (segment: string): Part =>
  segment[1] === ':' ? plainPart('/', segment.slice(2)) : plainPart(segment);

const plainPart = (prefix: string, name = ''): Part => ({
  prefix,
  name,
  regexp: '',
  suffix: '',
  modifier: '',
});

function parseTokens(tokens: readonly string[], isUrl: boolean): Parsed {
  const parts: Part[] = [];
  let at = 0;
  let unnamed = 0;
  let isValid = true;
  let isUnclosed = false;

  const skip = (token: string) => (tokens[at] === token ? (at++, token) : '');

  function readText(): string {
    let text = '';
    while (isText(tokens[at])) text += textOf(tokens[at++]);
    return text;
  }

  function readRegexp(): string {
    // After one that is never closed, each further search for the end would cross the rest of the text.
    if (isUnclosed || tokens[at] !== '(') return '';
    for (let end = at + 1, depth = 1; end < tokens.length; end++) {
      if (tokens[end] === '(') depth++;
      else if (tokens[end] === ')' && !--depth) return tokens.slice(at + 1, (at = end + 1) - 1).join('');
    }
    isUnclosed = true;
    return '';
  }

  /** In a URL, a `?` starts the query if `key=` follows it, or if it stands between a parameter and a word. */
  function startsQuery(isGroup: boolean): boolean {
    if (!isUrl || tokens[at] !== '?') return false;
    for (let end = at + 1; /^[^/?#({]/.test(tokens[end] ?? ''); end++)
      if (tokens[end]?.includes('=')) return true;
    return !isGroup && /^[\p{ID_Continue}%$]/u.test(tokens[at + 1] ?? '');
  }

  function addText(token: string | undefined): void {
    const text = textOf(token);
    const last = parts.at(-1);
    if (last && !last.name && !last.modifier && text[0] !== '/') last.prefix += text;
    else parts.push(plainPart(text));
  }

  /** Reads a parameter or a group, if one starts here. */
  function readPart(): boolean {
    const start = at;
    const isGroup = !!skip('{');
    const prefix = isGroup ? readText() : skip('/');
    const name = isName(tokens[at]) ? (tokens[at++] as string).slice(1) : '';
    const regexp = readRegexp() || (!name && skip('*') ? WILDCARD : '');
    const suffix = isGroup ? readText() : '';
    if (isGroup ? !skip('}') : !name && !regexp) {
      at = start;
      return false;
    }
    const modifier = startsQuery(isGroup) ? '' : skip('?') || skip('*') || skip('+');
    if (name || regexp || modifier)
      parts.push({ prefix, name: name || (regexp && String(unnamed++)), regexp, suffix, modifier });
    else tokens.slice(start + 1, at - 1).forEach(addText);
    return true;
  }

  while (at < tokens.length) {
    if (readPart()) continue;
    if (isUrl && (tokens[at] === '?' || tokens[at] === '#')) break;
    isValid &&= isText(tokens[at]);
    addText(tokens[at++]);
  }
  return { parts, isValid, after: tokens.slice(at).join('') };
}
