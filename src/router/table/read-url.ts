// What `parsePattern` does with a link, for the compiler.

type CharsOf<Text, Chars = never> = Text extends `${infer Char}${infer Rest}`
  ? CharsOf<Rest, Chars | Char>
  : Chars;
type Sign = CharsOf<' !"#&\'()*+,-./:;<=>?@[\\]^`{|}~'>;
type Digit = CharsOf<'0123456789'>;

type SplitName<Text, Name extends string = ''> = Text extends `${infer Char}${infer Rest}`
  ? Char extends Sign | '%'
    ? [Name, Text]
    : SplitName<Rest, `${Name}${Char}`>
  : [Name, ''];

/** The text after a regular expression, given the text after its opening parenthesis. */
type AfterRegexp<Text, Depth extends unknown[] = []> = Text extends `\\${string}${infer Rest}`
  ? AfterRegexp<Rest, Depth>
  : Text extends `${infer Char}${infer Rest}`
    ? Char extends ')'
      ? Depth extends [unknown, ...infer Outer]
        ? AfterRegexp<Rest, Outer>
        : Rest
      : AfterRegexp<Rest, Char extends '(' ? [0, ...Depth] : Depth>
    : '';

/** What has just been read. A colon straight after a `word`, as in `Help:Contents`, is more likely part of a value. */
type Last = 'word' | 'sign' | 'parameter' | 'group';

/** Whether a `?` between these is a modifier. */
type IsModifier<Before extends Last, After> = Before extends 'word' | 'sign'
  ? false
  : After extends `${infer Key}=${string}`
    ? Key extends `${string}${'/' | '?' | '#' | '(' | '{'}${string}`
      ? IsModifier<Before, Key>
      : false
    : [Before, After] extends ['group', unknown] | [Last, '' | `${Sign}${string}`]
      ? true
      : false;

/** Gives the query and hash, and the required names. `Open` is the name that a modifier may yet make optional. */
type Scan<
  Text,
  Before extends Last = 'sign',
  Names = never,
  Open = never,
> = Text extends `${infer Char}${infer Rest}`
  ? Char extends '?' | '#'
    ? [Char, IsModifier<Before, Rest>] extends ['?', true]
      ? Scan<Rest, 'sign', Names>
      : [Text, Names | Open]
    : Char extends '*'
      ? Scan<Rest, Before extends 'word' | 'sign' ? 'parameter' : 'sign', Names>
      : Char extends '('
        ? Scan<AfterRegexp<Rest>, 'parameter', Names, Open>
        : Char extends '{'
          ? Scan<
              AfterGroup<Rest>,
              'group',
              Names | Open,
              Scan<Rest extends `${infer Inside}}${string}` ? Inside : ''>[1]
            >
          : Char extends ':'
            ? SplitName<Rest> extends [infer Name, infer After]
              ? Name extends '' | `${Digit}${string}`
                ? Scan<After, 'word', Names | Open>
                : Scan<After, 'parameter', Names | Open, Before extends 'word' ? never : Name>
              : never
            : Text extends `\\${string}${infer After}`
              ? Scan<After, 'word', Names | Open>
              : Scan<Rest, Char extends CharsOf<'/@~-._'> ? 'sign' : 'word', Names | Open>
  : ['', Names | Open];

/** The text after a group, whose regular expression may have braces of its own. */
type AfterGroup<Text> = Text extends `${infer Char}${infer Rest}`
  ? Char extends '}'
    ? Rest
    : AfterGroup<Char extends '(' ? AfterRegexp<Rest> : Rest>
  : '';

type UpTo<Text extends string, End extends string> = Text extends `${infer Start}${End}${string}`
  ? Start
  : Text;

/** A link's `path`, without query and hash, and the names of the parameters that are `required` to fill it. */
export type ReadUrl<Url extends string> =
  UpTo<UpTo<Url, '#'>, '?'> extends infer Plain extends string
    ? Plain extends `${string}${':' | '*' | '(' | '{'}${string}`
      ? Scan<Url> extends [infer After extends string, infer Names]
        ? { path: Url extends `${infer Path}${After}` ? Path : Plain; required: Names }
        : never
      : { path: Plain; required: never }
    : never;
