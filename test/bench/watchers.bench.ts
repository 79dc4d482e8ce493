import { LitElement } from 'lit';
import { Cubit, WatchingElement } from 'scopeway';
import { median } from './harness.js';

const WARM_UP = 3;
const BATCHES = 15;
/** One element in this many has its selection changed by an emit. A sample changes each element once. */
const STRIDE = 10;

type Values = Cubit<readonly number[]>;

class Watcher extends WatchingElement {
  source!: Values;
  index = 0;
  renders = 0;

  render() {
    this.renders++;
    return this.watch(this.source, (values) => values[this.index]);
  }
}

/** The same by hand. Its ratio shows how much of the growth is the machine's caches. */
class Subscriber extends LitElement {
  source!: Values;
  index = 0;
  renders = 0;
  #shown: number | undefined;

  firstUpdated() {
    this.source.subscribe((values) => values[this.index] !== this.#shown && this.requestUpdate());
  }

  render() {
    this.renders++;
    return (this.#shown = this.source.state[this.index]);
  }
}

async function mount(Element: typeof Watcher | typeof Subscriber, size: number) {
  const source: Values = new Cubit<readonly number[]>(Array(size).fill(0));
  const elements = source.state.map((_, index) => Object.assign(new Element(), { source, index }));
  // Hidden, so that layout and paint between samples do not compete with them.
  const container = Object.assign(document.createElement('div'), { hidden: true });
  document.body.appendChild(container).append(...elements);
  await Promise.all(elements.map((element) => element.updateComplete));
  return { source, elements, container, samples: [] as number[] };
}

type Group = Awaited<ReturnType<typeof mount>>;

/** Milliseconds from one emit until its elements have rendered. Throws unless exactly those did, once. */
async function timeEmit({ source, elements }: Group, offset: number) {
  const isChanged = (index: number) => index % STRIDE === offset;
  const next = source.state.map((value, index) => value + Number(isChanged(index)));
  const changed = elements.filter(({ index }) => isChanged(index));
  for (const element of elements) element.renders = 0;

  const start = performance.now();
  source.emit(next);
  await Promise.all(changed.map((element) => element.updateComplete));
  const elapsed = performance.now() - start;

  for (const { index, renders, isUpdatePending, shadowRoot } of elements) {
    if (isUpdatePending || renders !== Number(isChanged(index))) {
      throw new Error(`Element ${index} rendered ${renders} times after one emit.`);
    }
    if (renders && shadowRoot!.textContent !== String(next[index])) {
      throw new Error(`Element ${index} shows an old value.`);
    }
  }
  return elapsed;
}

function summarise(title: string, small: Group, large: Group) {
  const [msAt1000, msAt10000] = [median(small.samples), median(large.samples)];
  return { title, msAt1000, msAt10000, ratio: msAt10000 / msAt1000 };
}

/** Emit-to-rendered time with 1,000 and 10,000 watchers. Linear growth gives a ratio near 10. */
export default async function benchWatchers() {
  if (!customElements.get('bench-watcher')) {
    customElements.define('bench-watcher', Watcher);
    customElements.define('bench-subscriber', Subscriber);
  }
  const watchers = [await mount(Watcher, 1000), await mount(Watcher, 10_000)] as const;
  const byHand = [await mount(Subscriber, 1000), await mount(Subscriber, 10_000)] as const;
  const groups = [...watchers, ...byHand];
  try {
    for (let batch = -WARM_UP; batch < BATCHES; batch++) {
      for (const group of groups.reverse()) {
        let total = 0;
        for (let offset = 0; offset < STRIDE; offset++) total += await timeEmit(group, offset);
        if (batch >= 0) group.samples.push(total / STRIDE);
        await new Promise((resolve) => setTimeout(resolve));
      }
    }
  } finally {
    for (const { container } of groups) container.remove();
  }
  return [
    summarise('Emit to rendered, with watch', ...watchers),
    summarise('Emit to rendered, subscribed by hand', ...byHand),
  ];
}
