import { labelOf } from '../model/values.js';
import { type Problem, describePlace } from '../problems.js';
import type { KnownBinding } from './bindings.js';
import type { KnownScope, Page } from './route-tree.js';

/** Pages on one path, where nothing can pass over the first to reach the second. */
export function duplicateRoutes(pages: readonly Page[], root: string): Problem[] {
  const byRouter = new Map<KnownScope, Map<string, Page[]>>();
  return pages.flatMap((page): Problem[] => {
    const byPath = byRouter.get(page.root) ?? new Map<string, Page[]>();
    const key = page.path.replace(/:[\p{ID_Continue}$]+/gu, ':');
    const earlier = byPath.get(key) ?? [];
    byRouter.set(page.root, byPath.set(key, [...earlier, page]));
    const isShared = (step: object) => page.decliners.includes(step) || page.optional.includes(step);
    const rival = earlier.find(
      ({ decliners, optional }) =>
        optional.length === page.optional.length && [...decliners, ...optional].every(isShared),
    );
    if (!rival) return [];
    const lines = [
      `Two pages are on the path ${page.path}.`,
      `first:  ${rival.label} at ${describePlace(rival.place, root)}`,
      `second: ${page.label}`,
      'Change one of the paths, or give the first a canMatch guard.',
    ];
    return [{ code: 'duplicate-route', place: page.place, lines }];
  });
}

const clash = (a: KnownBinding, b: KnownBinding) =>
  a !== b && a.name.kind === 'literal' && b.name.kind === 'literal' && a.name.value === b.name.value;

/** Generated bindings of a token that their root binds a second time, so that the router could not start. */
export function duplicateBindings(roots: readonly KnownScope[]): Problem[] {
  return roots.flatMap(({ bindings }) =>
    [...bindings.values()].flatMap((ofToken): Problem[] => {
      if (ofToken.length < 2 || ofToken.some((each) => !each.isCertain || each.mayBeMulti)) return [];
      const generated = ofToken.find(
        (each) => each.isGenerated && ofToken.some((other) => clash(each, other)),
      );
      const other = generated && ofToken.find((each) => clash(generated, each));
      if (!generated?.place || !other) return [];
      const lines = [
        `The root binds ${labelOf(generated.token)} twice: ${generated.label} is generated, and ${other.label} is ${other.isGenerated ? 'too' : 'listed by hand'}.`,
        'Keep one, or tell them apart with a name, an env or a scope.',
      ];
      return [{ code: 'duplicate-binding', place: generated.place, lines }];
    }),
  );
}
