import assert from 'node:assert/strict';
import { it } from 'node:test';
import { launchChromium, withModule } from '../support/run-in-browser.mjs';

it('retains no page, scope or listener over 10,000 navigations, and the heap stays flat', async (test) => {
  const browser = await launchChromium();
  test.after(() => browser.close());
  await withModule(browser, 'test/model/soak-app.ts', async (call, page) => {
    const devtools = await page.createCDPSession();
    async function measureAt(navigations: number) {
      await call('navigateUntil', navigations);
      async function collect() {
        // A frame first, because layout holds on to removed nodes until it next runs.
        await page.evaluate('new Promise((resolve) => requestAnimationFrame(() => setTimeout(resolve)))');
        await devtools.send('HeapProfiler.collectGarbage');
        return call('census');
      }
      const { made } = await collect();
      // The engine's background compiler can hold an object for a moment. A leak outlasts every round.
      for (let round = 0; round < 50 && (await collect()).alive; round++);
      const census = { made, alive: (await collect()).alive };
      const { nodes, jsEventListeners } = await devtools.send('Memory.getDOMCounters');
      const { usedSize } = await devtools.send('Runtime.getHeapUsage');
      return { ...census, nodes, listeners: jsEventListeners, heap: usedSize };
    }

    // In equal stretches, because weak tables keep the capacity of the longest time between collections.
    await measureAt(1000);
    const warm = await measureAt(2000);
    let end = warm;
    for (let navigations = 3000; navigations <= 12_000; navigations += 1000) {
      end = await measureAt(navigations);
      assert.ok(end.made > 1000);
      assert.deepEqual([end.alive, end.nodes, end.listeners], [0, warm.nodes, warm.listeners]);
    }
    test.diagnostic(JSON.stringify({ warm, end }));
    // Under 50 bytes a navigation, which covers the code that the engine compiles on the way.
    assert.ok(end.heap - warm.heap < 500_000, `The heap grew by ${end.heap - warm.heap} bytes.`);
  });
});
