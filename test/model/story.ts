import type { RouterOptions } from 'scopeway';
import type { World } from './world.js';

/** One thing that may happen next. To add a move, add it to `APP_MOVES` or `DATA_MOVES`, or to a setting's `moves`. */
export interface Move {
  /** How often it is picked, beside a move of weight 1. */
  weight?: number;
  /** The story goes on at once, but a returned promise has to settle before its end. */
  play(story: Story): unknown;
}

/** The history that a story is played on, and whatever else uses that history. */
export interface Setting {
  readonly history: RouterOptions['history'];
  readonly steps: number;
  /** Played beside the app's own moves, or in place of those with the same name. */
  readonly moves?: Record<string, Move>;
  /** What the address bar shows. */
  address(): string;
  /** Called before the router starts. */
  begin?(story: Story): void;
  /** Waits until the history has carried out what it was asked to. */
  rest?(story: Story): Promise<void>;
  end?(): Promise<void>;
}

/** The moves made so far in one world, and what has come of them. */
export class Story {
  readonly lines: string[] = [];
  readonly unsettled = new Set<string>();
  readonly statuses = new Set<string>();
  readonly router;
  readonly random;

  constructor(readonly world: World) {
    this.router = world.router;
    this.random = world.random;
  }

  /** Adds a detail to the line of the move being played. */
  note<T>(detail: T): T {
    this.lines.push(`${this.lines.pop()} ${detail}`);
    return detail;
  }

  /** A URL for one of the patterns, or else any URL, now and then one without a route. */
  url(patterns?: string[]): string {
    const endings = patterns ? [''] : ['', '', '', this.world.data ? '?page=1' : '?q=1', '/nowhere'];
    return this.note(this.world.anyUrl(patterns) + this.random.pick(endings));
  }

  perform(name: string, move: Move): void {
    const label = `${name} (step ${this.lines.push(name)})`;
    this.unsettled.add(label);
    Promise.resolve(move.play(this))
      .then(
        (result: any) => this.statuses.add(result?.status),
        (error) => this.world.expectKnown(error),
      )
      .finally(() => this.unsettled.delete(label));
  }
}
