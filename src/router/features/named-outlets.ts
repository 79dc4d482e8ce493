import type { Feature } from '../navigation/feature.js';
import { isRecordOf, isView } from '../table/validation.js';
import type { Mounted } from '../tree/view.js';
import { setHidden } from './top-layer/hidden-pages.js';

/** The route field `outlets`, whose views `<route-outlet name>` shows. */
export const withNamedOutlets = (): Feature => ({
  name: 'withNamedOutlets',
  fields: { outlets: ['an object of views', isRecordOf(isView)] },
  setUp: () => ({
    setHidden,
    // The views of that name at or below the host. The innermost active one is visible.
    namedContent(host, name) {
      const entries = [...host.descendants(), host].filter((entry) => entry.views.has(name));
      const visible = entries.find((entry) => entry.status === 'active');
      return entries.map((entry) => ({
        view: entry.views.get(name) as Mounted,
        entry,
        isVisible: entry === visible,
      }));
    },
  }),
});
