import type { ESTree } from 'vite';
import type { Expr, FunctionExpr, Reach, SourceFile, Variable } from './summary.js';
import { namesIn } from './syntax.js';

export const CERTAIN: Reach = { isConditional: false, isCaught: false, isAfterPause: false };

interface Block {
  readonly variables: Map<string, Variable>;
  readonly outer: Block | undefined;
}

/** Where the walk over a file's syntax tree stands: which names are visible, and in which function. */
export class Reader {
  readonly file: SourceFile;
  current: FunctionExpr | undefined;
  reach = CERTAIN;
  /** A `return` or `throw` has been passed, so what follows may not run. */
  mayHaveLeft = false;
  /** An `await` has been passed. */
  mayHavePaused = false;
  #block: Block = { variables: new Map(), outer: undefined };

  constructor(file: SourceFile) {
    this.file = file;
  }

  get reachHere(): Reach {
    const reach = this.mayHavePaused ? { ...this.reach, isAfterPause: true } : this.reach;
    return this.mayHaveLeft ? { ...reach, isConditional: true } : reach;
  }

  unknown(at: number): Expr {
    return { type: 'unknown', file: this.file, at };
  }

  literal(value: unknown, at: number): Expr {
    return { type: 'literal', value, file: this.file, at };
  }

  declare(name: string, value?: Expr): Variable {
    const variable = { name, owner: this.current, value };
    this.#block.variables.set(name, variable);
    return variable;
  }

  find(name: string): Variable | undefined {
    for (let block: Block | undefined = this.#block; block; block = block.outer) {
      const variable = block.variables.get(name);
      if (variable) return variable;
    }
    return undefined;
  }

  /** Gives a declared name its value. A second one, as `var` allows, makes it unknowable. */
  define(name: string, value: Expr | undefined): void {
    const variable = this.find(name) ?? this.declare(name);
    if (variable.value) variable.isReassigned = true;
    variable.value = value;
  }

  reference(name: string, at: number): Expr {
    const { file } = this;
    const variable = this.find(name);
    if (!variable)
      return name === 'undefined' ? this.literal(undefined, at) : { type: 'global', name, file, at };
    variable.isUsed = true;
    return { type: 'variable', variable, file, at };
  }

  /** Declares what statements declare, since a name can be used above its declaration. */
  hoist(statements: readonly (ESTree.Node | null)[]): void {
    for (const statement of statements) {
      const node = statement && 'declaration' in statement ? statement.declaration : statement;
      for (const name of declaredNames(node)) this.declare(name);
    }
  }

  inBlock<T>(action: () => T): T {
    const outer = this.#block;
    this.#block = { variables: new Map(), outer };
    const result = action();
    this.#block = outer;
    return result;
  }

  within<T>(change: Partial<Reach>, action: () => T): T {
    const { reach } = this;
    this.reach = { ...reach, ...change };
    const result = action();
    this.reach = reach;
    return result;
  }

  inFunction<T>(fn: FunctionExpr, action: () => T): T {
    const { current, reach, mayHaveLeft, mayHavePaused } = this;
    this.current = fn;
    this.reach = CERTAIN;
    this.mayHaveLeft = this.mayHavePaused = false;
    const result = this.inBlock(action);
    this.current = current;
    this.reach = reach;
    this.mayHaveLeft = mayHaveLeft;
    this.mayHavePaused = mayHavePaused;
    return result;
  }

  newFunction(at: number, name?: string, isArrow = false): FunctionExpr {
    const { file } = this;
    return {
      type: 'function',
      name,
      isArrow,
      isAsync: false,
      params: [],
      calls: [],
      returns: [],
      arrows: [],
      tags: [],
      file,
      at,
    };
  }
}

export function declaredNames(node: ESTree.Node | null | undefined): string[] {
  switch (node?.type) {
    case 'VariableDeclaration':
      return node.declarations.flatMap(({ id }) => namesIn(id));
    case 'ClassDeclaration':
    case 'FunctionDeclaration':
    case 'TSEnumDeclaration':
    case 'TSImportEqualsDeclaration':
      return namesIn(node.id);
    default:
      return [];
  }
}
