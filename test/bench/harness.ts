/** One of the things that a comparison times. */
export interface Contender {
  name: string;
  /** Does the work `count` times, and returns how many times it saw the right result. */
  run(count: number): number | Promise<number>;
}

/** The outcome of one comparison. Times are nanoseconds for one operation. */
export interface Comparison {
  title: string;
  rows: {
    name: string;
    median: number;
    /** The median, over the rounds, of this contender's time divided by the first one's in that round. */
    ratio: number;
  }[];
}

export interface CompareOptions {
  /** How many batches each contender runs. Defaults to 31. */
  rounds?: number;
  /** How long a batch should take, in milliseconds. Defaults to 8. */
  batchTime?: number;
  /** The most operations in a batch, for work that must not be repeated without end. */
  maxCount?: number;
  /** How many untimed rounds come first. Defaults to 5. */
  warmUpRounds?: number;
}

export const median = (values: number[]): number =>
  [...values].sort((a, b) => a - b)[Math.floor(values.length / 2)] as number;

/** Milliseconds for one batch. Throws if the contender skipped any of the work. */
async function timeBatch(contender: Contender, count: number): Promise<number> {
  // A new task: what the last batch left queued is not charged to this one.
  await new Promise((resolve) => setTimeout(resolve));
  const start = performance.now();
  const done = await contender.run(count);
  const time = performance.now() - start;
  if (done !== count) throw new Error(`${contender.name} did ${done} of ${count} operations correctly.`);
  return time;
}

/**
 * Times contenders in short batches that take turns, so that a busy machine slows all of them alike.
 * Each round starts with a different one. Ratios are to the first in the list.
 */
export async function compare(
  title: string,
  contenders: Contender[],
  { rounds = 31, batchTime = 8, maxCount = Infinity, warmUpRounds = 5 }: CompareOptions = {},
): Promise<Comparison> {
  const entries = contenders.map((contender) => ({ contender, count: 1, times: [] as number[] }));
  for (let round = 0; round < warmUpRounds; round++) {
    for (const entry of entries) {
      while ((await timeBatch(entry.contender, entry.count)) < batchTime / 2 && entry.count < maxCount) {
        entry.count = Math.min(entry.count * 2, maxCount);
      }
    }
  }
  for (let round = 0; round < rounds; round++) {
    const first = round % entries.length;
    for (const { contender, count, times } of [...entries.slice(first), ...entries.slice(0, first)]) {
      times.push(((await timeBatch(contender, count)) * 1e6) / count);
    }
  }
  const baseline = entries[0]?.times ?? [];
  const rows = entries.map(({ contender, times }) => ({
    name: contender.name,
    median: median(times),
    ratio: median(times.map((time, round) => time / (baseline[round] as number))),
  }));
  return { title, rows };
}
