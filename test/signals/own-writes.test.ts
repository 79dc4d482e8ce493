import { computed, signal } from '@lit-labs/signals';
import { expect } from '@open-wc/testing';
import { reaction, toSignal } from 'scopeway/signals';
import { Cubit } from 'scopeway/state';
import { flush, reportedDuring } from '../support/async.js';

/** Each way to read and write a number. */
const counts = {
  'a signal'() {
    const count = signal(0);
    return { read: () => count.get(), write: (value) => count.set(value) };
  },
  'a computed value'() {
    const count = signal(0);
    const same = computed(() => count.get());
    return { read: () => same.get(), write: (value) => count.set(value) };
  },
  'a cubit'() {
    const count = new Cubit(0);
    const same = toSignal(count);
    return { read: () => same.get(), write: (value) => count.emit(value) };
  },
};

for (const [kind, make] of Object.entries(counts)) {
  describe(`a reaction that writes to ${kind} that it reads`, () => {
    it('sees its own write, and later ones', async () => {
      const { read, write } = make();
      const seen: number[] = [];
      reaction(() => {
        const value = read();
        seen.push(value);
        if (value > 5 || !value) write(5);
      });
      for (const value of [9, 2]) {
        write(value);
        await flush();
      }
      expect(seen).to.eql([0, 5, 9, 5, 2]);
    });

    it('is stopped with reaction-loop if it never settles, and still hears the next change', async () => {
      const { read, write } = make();
      let last;
      const reported = await reportedDuring(() => reaction(() => (last = read()) >= 0 && write(last + 1)));
      write(-1);
      await flush();
      expect([reported.map(({ code }) => code), last]).to.eql([['reaction-loop'], -1]);
    });

    it("does not take a long run of others' writes for a loop", async () => {
      const { read, write } = make();
      let last;
      const reported = await reportedDuring(async () => {
        reaction(() => (last = read()));
        for (let value = 1; value <= 300; value++) await Promise.resolve(write(value));
      });
      expect([reported, last]).to.eql([[], 300]);
    });
  });
}
