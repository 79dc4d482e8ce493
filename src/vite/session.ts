import type { Logger } from 'vite';
import { type Analysis, analyse } from './analysis.js';
import { writeDeclarations } from './generating/declarations.js';
import type { Settings } from './options.js';
import { describePlace, toError } from './problems.js';
import { Project, type Resolve } from './reading/project.js';

/** Keeps the analysis of one app up to date, for as long as a build or a dev server runs. */
export class Session {
  readonly project: Project;
  readonly #settings: Settings;
  readonly #logger: Logger;
  #analysis: Promise<Analysis> | undefined;
  #isStale = true;
  #lastSummary = '';

  constructor(settings: Settings, logger: Logger) {
    this.#settings = settings;
    this.#logger = logger;
    this.project = new Project(settings);
  }

  /** Returns whether the change can matter. */
  noteChange(path: string, event: 'create' | 'update' | 'delete'): boolean {
    const matters = this.project.forget(path, event);
    this.#isStale ||= matters;
    return matters;
  }

  /** The analysis of the sources as they are now. Runs follow one another, and changes made meanwhile share one. */
  analysis(resolve: Resolve): Promise<Analysis> {
    if (this.#analysis && !this.#isStale) return this.#analysis;
    this.#isStale = false;
    const run = async () => {
      await this.project.refresh(resolve);
      const analysis = analyse(this.project, this.#settings);
      const { declarations } = this.#settings;
      if (declarations && analysis.declarations) writeDeclarations(declarations, analysis.declarations);
      this.#summarise(analysis);
      return analysis;
    };
    return (this.#analysis = (this.#analysis ?? Promise.resolve()).then(run, run));
  }

  errorOf({ problems: [first, ...others] }: Analysis) {
    return first && toError([first, ...others], this.#settings.root);
  }

  #summarise({ problems, doubts, proven, pageCount }: Analysis): void {
    const { check, listUndecided, root } = this.#settings;
    if (check === false) return;
    const hint = doubts.length && !listUndecided ? ' (set listUndecided to see them)' : '';
    const listed = listUndecided
      ? doubts.map(({ place, reason }) => `\n  ${describePlace(place, root)} ${reason}`)
      : [];
    const count = (number: number, noun: string) => `${number} ${noun}${number === 1 ? '' : 's'}`;
    const counts = `${count(pageCount, 'page')}, ${count(proven, 'injection')} proven, ${doubts.length} undecided`;
    const summary = problems.length ? '' : `scopeway: ${counts}${hint}${listed.join('')}`;
    if (summary && summary !== this.#lastSummary) this.#logger.info(summary);
    this.#lastSummary = summary;
  }
}
