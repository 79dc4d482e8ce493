import { posix } from 'node:path';
import type { Evaluator } from './evaluator.js';
import { Roots } from './roots.js';
import type { Settings } from '../options.js';
import type { Problem } from '../problems.js';
import type { Project } from '../reading/project.js';
import {
  type ClassExpr,
  type Decorator,
  type Expr,
  type Member,
  type Place,
  importsVirtual,
} from '../reading/summary.js';
import { type ClassValue, type Value, UNDEFINED, isUndefined, labelOf, textOf } from './values.js';

const LIFETIMES: Record<string, string | undefined> = {
  injectable: 'factory',
  singleton: 'singleton',
  lazySingleton: 'lazySingleton',
};

/** One of Scopeway's decorators, with its options. */
export interface Annotation {
  readonly name: string;
  readonly options: Value;
  readonly place: Expr;
}

/** An annotation that binds a class or one of its static members. */
export interface Provision extends Annotation {
  readonly kind: string;
  readonly owner: ClassValue;
  readonly member?: Member;
}

export interface AnnotatedRoute {
  readonly owner: ClassValue;
  readonly options: Value;
  readonly path: string | undefined;
  readonly group: string | undefined;
  readonly children: AnnotatedRoute[];
}

export function annotationsIn(evaluator: Evaluator, decorators: readonly Decorator[]): Annotation[] {
  const annotations: Annotation[] = [];
  for (const { expr: place } of decorators) {
    const value = evaluator.evaluate(place);
    if (value.kind !== 'api' && value.kind !== 'made') continue;
    const options = (value.kind === 'made' && value.args[0]) || UNDEFINED;
    annotations.push({ name: value.name, options, place });
  }
  return annotations;
}

export function provisionsOf(evaluator: Evaluator, owner: ClassValue): Provision[] {
  const provisions: Provision[] = [];
  function collect(decorators: readonly Decorator[], member?: Member): void {
    for (const { name, options, place } of annotationsIn(evaluator, decorators)) {
      const kind = LIFETIMES[name];
      if (kind) provisions.push({ name, options, place, kind, owner, member });
    }
  }
  collect(owner.node.decorators);
  for (const member of owner.node.members) if (member.decorators.length) collect(member.decorators, member);
  return provisions;
}

export const routeAnnotationOf = (evaluator: Evaluator, { node }: ClassValue): Annotation | undefined =>
  annotationsIn(evaluator, node.decorators).find(({ name }) => name === 'page' || name === 'routeModule');

/** Whether a route with these fields can pass a URL on to the next route that fits it. */
export const canDecline = (evaluator: Evaluator, fields: Value): boolean =>
  ['canMatch', 'parseParams'].some((key) => !isUndefined(evaluator.property(fields, key)));

/** The names in a value that is one string or a list of them, if all can be read. */
export function namesOf(evaluator: Evaluator, value: Value): string[] | undefined {
  const names = evaluator.items(value).map((item) => (item.isCertain ? textOf(item.value) : undefined));
  return names.every((name) => name !== undefined) ? names : undefined;
}

/** The name under which a class's own file exports it. */
export function exportNameOf({ node }: ClassValue): string | undefined {
  for (const [name, expr] of node.file.exports) {
    const value = expr.type === 'variable' ? expr.variable.value : expr;
    if (value === node) return name;
  }
  return undefined;
}

/** The annotated classes of an app, sorted into what the virtual modules export. */
export class Catalogue {
  readonly routes: AnnotatedRoute[] = [];
  /** The classes of each named group. */
  readonly groups = new Map<string, ClassValue[]>();
  /** The classes of the app's root. */
  readonly roots: Roots;
  readonly problems: Problem[] = [];
  readonly #ungrouped: ClassValue[] = [];
  readonly #evaluator: Evaluator;
  readonly #settings: Settings;

  constructor(project: Project, evaluator: Evaluator, settings: Settings) {
    this.#evaluator = evaluator;
    this.#settings = settings;
    for (const { scope } of settings.externals) this.#group(scope);
    const routes = new Map<ClassExpr, AnnotatedRoute>();
    for (const file of project.files.values()) {
      for (const node of project.includes(file.path) ? file.classes : []) {
        const owner: ClassValue = { kind: 'class', node, frame: evaluator.top };
        const annotation = routeAnnotationOf(evaluator, owner);
        if (annotation) routes.set(node, this.#route(owner, annotation));
        else this.#addBindings(owner);
      }
    }
    // Of two pages on one path, the router asks the first, so those that can decline go before the others.
    const rank = ({ options }: AnnotatedRoute) => Number(!canDecline(evaluator, options));
    for (const route of [...routes.values()].sort((a, b) => rank(a) - rank(b))) this.#nest(route, routes);

    const grouped = [...this.groups.values()].flat();
    const generated = [...routes.keys(), ...grouped.map(({ node }) => node)].map(({ file }) => file);
    this.roots = new Roots(project, evaluator, this.#ungrouped, [...generated, project.config]);
    const importers = [...project.files.values()].filter(importsVirtual);
    const inRoots = [undefined, ...importers].flatMap((importer) => this.roots.for(importer));
    for (const owner of new Set([...grouped, ...inRoots])) this.#expectExported(owner);
  }

  #group(name: string | undefined): ClassValue[] {
    if (name === undefined) return this.#ungrouped;
    const group = this.groups.get(name) ?? [];
    this.groups.set(name, group);
    return group;
  }

  #report(place: Place, ...lines: string[]): void {
    this.problems.push({ code: 'invalid-annotation', place, lines });
  }

  #reportUnreadable({ name, options, place }: Annotation, key: string): void {
    this.#report(
      (options.kind === 'object' && this.#evaluator.entry(options, key)?.expr) || place,
      `The ${key} of @${name} cannot be read without running the app.`,
      'Write the options as an object, and this one as a literal or a const that holds one.',
    );
  }

  #text(annotation: Annotation, key: string): string | undefined {
    const value = this.#evaluator.property(annotation.options, key);
    const text = textOf(value);
    if (text === undefined && !isUndefined(value)) this.#reportUnreadable(annotation, key);
    if (text?.includes('\uFFFD')) {
      this.#report(
        annotation.place,
        `The ${key} "${text}" has bytes that are not UTF-8.`,
        'Save the file as UTF-8.',
      );
    }
    return text;
  }

  #expectExported(owner: ClassValue): void {
    if (exportNameOf(owner) !== undefined) return;
    this.#report(
      owner.node,
      `${labelOf(owner)} is annotated, but its file does not export it.`,
      'Export it.',
    );
  }

  #addBindings(owner: ClassValue): void {
    const provisions = provisionsOf(this.#evaluator, owner);
    const groups = new Set<string | undefined>();
    for (const provision of provisions) {
      if (this.#evaluator.evaluate(provision.place).kind === 'api') {
        this.#report(provision.place, `@${provision.name} needs parentheses.`, `Write @${provision.name}().`);
      }
      const group = this.#text(provision, 'scope');
      this.#group(group);
      if (this.#isInEnv(provision)) groups.add(group);
    }
    if (!provisions.length && this.#matchesPattern(owner)) groups.add(undefined);
    for (const group of groups) this.#group(group).push(owner);
  }

  #isInEnv(provision: Provision): boolean {
    const { env } = this.#settings;
    const own = this.#evaluator.property(provision.options, 'env');
    if (!env || isUndefined(own)) return true;
    const names = namesOf(this.#evaluator, own);
    if (!names) this.#reportUnreadable(provision, 'env');
    return !!names?.some((name) => env.includes(name));
  }

  #matchesPattern(owner: ClassValue): boolean {
    const { className, fileName } = this.#settings.autoRegister ?? {};
    const { name = '', file, isAbstract } = owner.node;
    // `search`, unlike `test`, does not remember where a global pattern last stopped.
    const matches = (text: string, pattern?: RegExp) => !!pattern && text.search(pattern) >= 0;
    const isMatch =
      matches(name, className) || (!!fileName && matches(posix.parse(file.path).name, fileName));
    return isMatch && !isAbstract && exportNameOf(owner) !== undefined;
  }

  #route(owner: ClassValue, annotation: Annotation): AnnotatedRoute {
    const { name, options, place } = annotation;
    if (name === 'page' && isUndefined(this.#evaluator.property(options, 'path'))) {
      this.#report(
        place,
        `${labelOf(owner)} has no path.`,
        "Write @page({ path: '/about' }). An index page has ''.",
      );
    }
    const isReadable = options.kind === 'object' || isUndefined(options);
    const path = this.#text(annotation, 'path');
    const group = isReadable ? this.#text(annotation, 'scope') : undefined;
    this.#expectExported(owner);
    return { owner, options: isReadable ? options : UNDEFINED, path, group, children: [] };
  }

  #nest(route: AnnotatedRoute, routes: Map<ClassExpr, AnnotatedRoute>): void {
    const { owner, group } = route;
    const annotation = routeAnnotationOf(this.#evaluator, owner) as Annotation;
    const parentOf = ({ options }: AnnotatedRoute) => {
      const value = this.#evaluator.property(options, 'parent');
      return value.kind === 'class' ? routes.get(value.node) : undefined;
    };
    if (group !== undefined && !this.groups.has(group)) {
      this.#report(
        annotation.place,
        `No binding is in the scope "${group}".`,
        `Annotate one with { scope: '${group}' }, or correct the name.`,
      );
    }
    const written = this.#evaluator.property(route.options, 'parent');
    if (isUndefined(written)) return void this.routes.push(route);
    if (written.kind !== 'class') return this.#reportUnreadable(annotation, 'parent');

    const parent = parentOf(route);
    const ancestors = new Set<AnnotatedRoute>();
    for (let each = parent; each && !ancestors.has(each); each = parentOf(each)) ancestors.add(each);
    if (!parent || routeAnnotationOf(this.#evaluator, parent.owner)?.name !== 'routeModule') {
      this.#report(
        annotation.place,
        `The parent of ${labelOf(owner)}, ${labelOf(written)}, is not a @routeModule in the included folders.`,
        'Annotate it with @routeModule, or add its folder to the include option.',
      );
    } else if (ancestors.has(route)) {
      const chain = [route, ...ancestors].map((each) => labelOf(each.owner)).join(' -> ');
      this.#report(
        annotation.place,
        `These are each other's parents: ${chain}.`,
        'Remove one parent option.',
      );
    } else parent.children.push(route);
  }
}
