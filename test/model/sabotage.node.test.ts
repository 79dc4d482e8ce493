import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { after, before, describe, it } from 'node:test';
import { launchChromium, withModule } from '../support/run-in-browser.mjs';

/** Changes one piece of a source file as it is bundled. */
const replacing = (filter: RegExp, original: string, broken: string) => ({
  name: 'sabotage',
  setup(build) {
    build.onLoad({ filter }, ({ path }) => {
      const source = readFileSync(path, 'utf8');
      assert.ok(source.includes(original), `${path} no longer has ${original}`);
      return { contents: source.replace(original, broken), loader: 'ts' };
    });
  },
});

const SABOTAGES = {
  'a navigation that does not roll back': [
    replacing(/transaction\.ts$/, 'abort();\n    this.rollBack();', 'abort();'),
    /other scopes are open/,
  ],
  'disposal in order of creation': [
    replacing(/ownership\.ts$/, 'cleanups.pop()', 'cleanups.shift()'),
    /closed before/,
  ],
  'a refused Back that is not undone': [
    replacing(/pipeline\.ts$/, 'history.moveTo(tree.historyEntry);', ''),
    /the address is/,
  ],
} as const;

/** Those that take an app with route data to notice. */
const DATA_SABOTAGES = {
  'a hook that is closed twice': [
    replacing(/enter\.ts$/, 'hooks.onDispose?.(scope) }', '[0, 1].map(() => hooks.onDispose?.(scope))[1] }'),
    /was closed 2 times/,
  ],
  'a prefetch behind a guard': [
    replacing(/parallel-loading\.ts$/, '!hasPassed(node) ||', ''),
    /prefetch of .* started behind/,
  ],
  'a guard that refuses in vain': [
    replacing(/guards\.ts$/, 'throw STOP;\n    allowed.set', ';\n    allowed.set'),
    /the scope of .* started behind/,
  ],
  "an overtaken reload's answer that is shown when it comes": [
    replacing(
      /enter\.ts$/,
      'const ask = () => resolver(navigation.context(node, scope, { [RUN]: run }));',
      `const route = entry.activatedRoute;
      const ask = async () => {
        const value = await resolver(navigation.context(node, scope, { [RUN]: run }));
        if (navigation.phase === 'over') route.update({ ...route.value, data: { ...route.data, [key]: value } });
        return value;
      };`,
    ),
    /stale answer after a newer one/,
  ],
  'data that is shown before the commit': [
    replacing(
      /enter\.ts$/,
      'if (!isNew) return;',
      'if (!isNew) return void entry.activatedRoute.update({ ...entry.activatedRoute.value, ...navigation.gather(depth + 1) });',
    ),
    /from a navigation that did not commit/,
  ],
  'new data that is dropped at the commit': [
    replacing(/enter\.ts$/, 'if (!isNew) return;', 'if (!isNew) return void round.resolved.delete(entry);'),
    /missed the answer/,
  ],
  'a reloadOn that is ignored': [
    replacing(/\breload\.ts$/, '!!entry.owed || wantsReload(entry, navigation)', '!!entry.owed'),
    /stale answer: it is for page/,
  ],
  "a hidden route that keeps data older than its parent's": [
    replacing(/\breload\.ts$/, 'child.owed ??= {};', ';'),
    /older than one above it/,
  ],
  'a reload that runs no resolver': [
    replacing(/\breload\.ts$/, '!!entry.owed || wantsReload', 'wantsReload'),
    /has its old (answer|deferred value)/,
  ],
  'a reload that forgets its guards': [
    replacing(/\breload\.ts$/, 'guards: guards || options?.guards,', ''),
    /has its old can\w+ verdict/,
  ],
  'a reload that forgets to be fresh': [
    replacing(/\breload\.ts$/, 'fresh: fresh || options?.fresh', ''),
    /has its old scope/,
  ],
  'a reload that does not wait its turn': [
    replacing(/\breload\.ts$/, 'inTurn(core, isReload)', 'inTurn(core, () => true)'),
    /a reload cancelled/,
  ],
  'a query update that does not wait its turn': [
    replacing(/query-updates\.ts$/, 'request.updatesQuery && to.path === core.current.path', 'true'),
    /a query update cancelled/,
  ],
  'a query update that forgets the one before': [
    replacing(/query-updates\.ts$/, 'older?.to ?? core.current', 'core.current'),
    /was lost/,
  ],
  'a deferred value that outlives a reload': [
    replacing(/live-values\.ts$/, '!isUnderWay && entry.resolved !== values', 'false'),
    /was not aborted/,
  ],
  'a deferred value that ends with its navigation': [
    replacing(/live-values\.ts$/, '!isUnderWay && entry.resolved !== values', '!isUnderWay'),
    /aborted while in use/,
  ],
  'a deferred value that comes although it was aborted': [
    replacing(/features.deferred\.ts$/, '!signal.aborted && (', '('),
    /came after it was aborted/,
  ],
  'a removed route that stays open': [
    replacing(/added-routes\.ts$/, 'core.evict(entries);', ''),
    /still entered after its removal/,
  ],
  'a navigation that goes on into a removed route': [
    replacing(/added-routes\.ts$/, ' || isDisturbed', ''),
    /started after its route was removed/,
  ],
} as const;

describe('the model test notices', () => {
  let browser;
  before(async () => (browser = await launchChromium()));
  after(() => browser.close());

  for (const [app, sabotages] of Object.entries({ plain: SABOTAGES, data: DATA_SABOTAGES })) {
    for (const [what, [plugin, symptom]] of Object.entries(sabotages)) {
      it(what, async () => {
        const failure = await withModule(
          browser,
          'test/model/run-model.ts',
          (call) => call('firstFailure', 1, 1000, 'memory', app, symptom.source),
          [plugin],
        );
        assert.match(failure?.violations.join('\n') ?? 'nothing went wrong', symptom);
      });
    }
  }
});
