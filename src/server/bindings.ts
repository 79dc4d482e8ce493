/** Where a binding of a template stands. A property or a flag counts as an attribute. */
export type BindingPlace = 'child' | 'element' | 'event' | 'attribute';

const COMPLETE = /<!--.*?-->|<\/?[a-z](?:[^>"']|"[^"]*"|'[^']*')*>/gis;
const BETWEEN_ATTRIBUTES = /<[a-z](?:[^>"']|"[^"]*"|'[^']*')*(?<!=\s*)\s$/i;

const places = new WeakMap<TemplateStringsArray, BindingPlace[]>();

export function placesIn(strings: TemplateStringsArray): BindingPlace[] {
  let found = places.get(strings);
  if (found) return found;
  let before = '';
  found = strings.slice(0, -1).map((text) => {
    // Only a tag that is still open matters.
    before = `${before}0${text}`.replace(COMPLETE, '');
    if (!/<[a-z]/i.test(before)) return 'child';
    if (BETWEEN_ATTRIBUTES.test(before)) return 'element';
    return /\s@[^\s=]+=["']?$/.test(text) ? 'event' : 'attribute';
  });
  places.set(strings, found);
  return found;
}
