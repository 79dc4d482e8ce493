/** Replaces the text from `start` to `end`. Neither the old text nor the new has a line break. */
export type Edit = readonly [start: number, end: number, text: string];

const BASE64 = 'ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/';

/** `edits` are in the order of the text. */
export function applyEdits(text: string, edits: readonly Edit[]): string {
  let [code, done] = ['', 0];
  for (const [start, end, insert] of edits) {
    code += text.slice(done, start) + insert;
    done = end;
  }
  return code + text.slice(done);
}

/** A source map from the edited text back to each word and sign of the original. */
export function mapOfEdits(text: string, edits: readonly Edit[], source: string) {
  let mappings = '';
  let lineStart = 0;
  /** How far the edits so far have moved the rest of this line. */
  let shift = 0;
  let next = 0;
  let last = { edited: 0, column: 0, linesAgo: 0 };
  for (const { 0: word, index } of text.matchAll(/\n|[\w$]+|\S/g)) {
    for (let edit = edits[next]; edit && edit[1] <= index; edit = edits[++next])
      shift += edit[2].length - (edit[1] - edit[0]);
    if (word === '\n') {
      mappings += ';';
      [lineStart, shift] = [index + 1, 0];
      last = { edited: 0, column: last.column, linesAgo: last.linesAgo + 1 };
    } else if (index <= (edits[next]?.[0] ?? Infinity)) {
      const column = index - lineStart;
      const steps = [column + shift - last.edited, 0, last.linesAgo, column - last.column];
      mappings += (last.linesAgo || !mappings ? '' : ',') + steps.map(encode).join('');
      last = { edited: column + shift, column, linesAgo: 0 };
    }
  }
  return { version: 3, sources: [source], sourcesContent: [text], names: [], mappings };
}

/** As source maps write a number: the sign, then five bits to a digit, lowest first. */
function encode(number: number): string {
  let digits = '';
  let rest = Math.abs(number) * 2 + Number(number < 0);
  for (; rest >= 32; rest >>= 5) digits += BASE64.charAt(32 + (rest & 31));
  return digits + BASE64.charAt(rest);
}
