import { FULL } from './preview.js';
import type { InspectedNavigation, InspectorSnapshot, Leaks } from './snapshot.js';
import type { Survey } from './survey.js';

const ON_ONE_LINE = { ...FULL, width: Infinity };

export function toSnapshot(
  { scopes, injections }: Survey,
  navigations: readonly InspectedNavigation[],
  leaks: Leaks,
): InspectorSnapshot {
  const snapshot: InspectorSnapshot = {
    version: 1,
    time: performance.now(),
    scopes: scopes.map(({ id, parent, name, route, status, bindings, data, reloads }) => ({
      ...{ id, parent, name, route, status, reloads },
      data: data?.map(({ peek, ...row }) => ({ ...row, value: peek?.text(ON_ONE_LINE) })),
      bindings: bindings.map(({ peek, scope, ...binding }) => ({
        ...binding,
        value: peek?.text(ON_ONE_LINE),
      })),
    })),
    injections,
    navigations,
    leaks,
  };
  // A copy, without the undefined fields, that later navigations cannot change.
  return JSON.parse(JSON.stringify(snapshot)) as InspectorSnapshot;
}

export function download(snapshot: InspectorSnapshot): void {
  const link = document.createElement('a');
  link.href = URL.createObjectURL(
    new Blob([JSON.stringify(snapshot, null, 2)], { type: 'application/json' }),
  );
  link.download = 'scopeway-inspector.json';
  link.click();
  // Not at once: some browsers start the download only after the click has returned.
  setTimeout(() => URL.revokeObjectURL(link.href), 10_000);
}
