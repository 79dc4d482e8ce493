import { existsSync } from 'node:fs';
import type { ResolvedConfig } from 'vite';
import { type Analysis, type Verdict, analyse, judge } from './analysis.js';
import { writeDeclarations } from './generating/declarations.js';
import { type ScopewayOptions, type Settings, settingsOf, wantsHot } from './options.js';
import { type Doubt, type Problem, describePlace, toError } from './problems.js';
import { Project } from './reading/project.js';

/** Keeps the analysis of one app up to date, for as long as a build or a dev server runs. */
export class Session {
  readonly config: ResolvedConfig;
  readonly settings: Settings;
  readonly project: Project;
  /** Whether edits are applied in the page. A test runner's server has no page to tell. */
  readonly isHot: boolean;
  readonly served = {
    /** The id that each importer was last given for `virtual:scopeway`. */
    ids: new Map<string, string>(),
    /** The code that each of those was served with. */
    code: new Map<string, string | undefined>(),
    /** The modules that were prepared for hot updates. `false` for one that accepts its own. */
    hot: new Map<string, boolean>(),
    /** The app's scripts that were served as they are. */
    cold: new Set<string>(),
  };
  #inputs: ReadonlySet<string> = new Set();
  #built: readonly string[] = [];
  #analysis: Promise<Analysis> | undefined;
  #isStale = true;
  readonly #verdicts = new WeakMap<Analysis, Verdict>();
  #lastSummary = '';
  #lastWarnings = '';

  constructor(options: ScopewayOptions, config: ResolvedConfig) {
    this.config = config;
    this.settings = settingsOf(options, config.root);
    this.isHot = wantsHot(options, config, config.command) && !config.isProduction;
    this.project = new Project(this.settings, config);
  }

  /** The entries that Vite starts from, as it is given them. */
  get inputs(): ReadonlySet<string> {
    return this.#inputs;
  }

  set inputs(inputs: ReadonlySet<string>) {
    this.#inputs = inputs;
    this.#isStale = true;
  }

  /** Returns whether the change can matter. */
  noteChange(path: string, event: 'create' | 'update' | 'delete'): boolean {
    const matters = this.project.forget(path, event);
    this.#isStale ||= matters;
    return matters;
  }

  /** The analysis of the sources as they are now. Runs follow one another, and changes made meanwhile share one. */
  analysis(): Promise<Analysis> {
    if (this.#analysis && !this.#isStale) return this.#analysis;
    this.#isStale = false;
    const run = async () => {
      await this.project.refresh(this.#inputs, this.#built);
      return analyse(this.project, this.settings);
    };
    return (this.#analysis = (this.#analysis ?? Promise.resolve()).then(run, run));
  }

  /** Checks the app that a dev server serves. */
  async checkServed(): Promise<Verdict> {
    const analysis = await this.analysis();
    const verdict = this.#verdicts.get(analysis) ?? this.#publish(judge(analysis));
    this.#verdicts.set(analysis, verdict);
    return verdict;
  }

  /** Checks the modules that a build has loaded, by whatever way it came to them. */
  async checkBuilt(ids: Iterable<string>): Promise<Verdict> {
    const { project } = this;
    const paths = await project.resolver.sourcesAmong(ids, project.files);
    this.#built = paths;
    this.#isStale ||= paths.some((path) => !project.files.has(path));
    const analysis = await this.analysis();
    this.#built = [];
    const files = paths.flatMap((path) => project.files.get(path) ?? []);
    return this.#publish(judge(analysis, files));
  }

  /** A build is checked at its end, but a type checker that runs within the first one needs declarations before. */
  ensureDeclarations(analysis: Analysis): void {
    const { declarations: path } = this.settings;
    const text = path && !existsSync(path) && judge(analysis).declarations;
    if (path && text) writeDeclarations(path, text);
  }

  errorOf({ problems: [first, ...others] }: { problems: readonly Problem[] }) {
    return first && toError([first, ...others], this.settings.root);
  }

  /** Writes the declarations, and says what is new. */
  #publish(verdict: Verdict): Verdict {
    const { declarations, check } = this.settings;
    const { logger } = this.config;
    if (declarations && verdict.declarations) writeDeclarations(declarations, verdict.declarations);

    const warnings = verdict.doubts
      .filter(({ isWarning }) => isWarning)
      .map((doubt) => `[ignored-annotation] ${this.#spell(doubt)}`)
      .join('\n');
    if (warnings && warnings !== this.#lastWarnings) logger.warn(warnings);
    this.#lastWarnings = warnings;

    const summary = check === false || verdict.problems.length ? '' : this.#summaryOf(verdict);
    if (summary && summary !== this.#lastSummary) logger.info(summary);
    this.#lastSummary = summary;
    return verdict;
  }

  #spell({ place, reason }: Doubt): string {
    return `${describePlace(place, this.settings.root)} ${reason}`;
  }

  #summaryOf({ doubts, proven, pageCount }: Verdict): string {
    const { listUndecided } = this.settings;
    const hint = doubts.length && !listUndecided ? ' (set listUndecided to see them)' : '';
    const listed = listUndecided ? doubts.map((doubt) => `\n  ${this.#spell(doubt)}`) : [];
    const count = (number: number, noun: string) => `${number} ${noun}${number === 1 ? '' : 's'}`;
    const counts = `${count(pageCount, 'page')}, ${count(proven, 'injection')} proven, ${doubts.length} undecided`;
    return `scopeway: ${counts}${hint}${listed.join('')}`;
  }
}
