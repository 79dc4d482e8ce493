// What is kept of a source file once it is parsed: enough to follow values and calls, and no more.

/** An offset in a file. */
export interface Place {
  readonly file: SourceFile;
  readonly at: number;
}

export interface SourceFile {
  /** Absolute, with forward slashes. */
  readonly path: string;
  readonly text: string;
  readonly exports: Map<string, Expr>;
  /** The sources of `export * from`. */
  readonly reexports: string[];
  readonly loads: Load[];
  /** Where each specifier that it imports leads, once the project has resolved it. */
  readonly imports: Map<string, ImportTarget>;
  /** Classes declared at the top level. */
  readonly classes: ClassExpr[];
  readonly calls: CallExpr[];
  /** Whatever is written as the value of something named `bindings`. */
  readonly bindingLists: Expr[];
  /** Each `<route-shell>` that a template gives a route table. */
  readonly shells: { readonly routes: Expr; readonly bindings: Expr | undefined }[];
  /** Objects that have a property assigned to. */
  readonly assignedTo: Expr[];
  unreadable?: { readonly at: number; readonly message: string };
}

/** The path of one of the app's scripts, a package or asset, or nothing that can be read. */
export type ImportTarget =
  | {
      readonly path: string;
      readonly isSource: boolean;
      /** The entry point of Scopeway's that it is, under another name. */
      readonly entry?: string;
    }
  | undefined;

/** A place where a file brings in others. TypeScript drops an import that is used only for `types`. */
export type Load = {
  readonly at: number;
  /** The app's files that it leads to, once the project has resolved it. Absent if it cannot be followed. */
  paths?: readonly string[] | undefined;
} & (
  | { readonly kind: 'module' | 'types' | 'worker'; readonly source: string }
  | { readonly kind: 'glob'; readonly patterns: readonly string[] | undefined }
);

export interface Variable {
  readonly name: string;
  /** The function that it is local to. */
  readonly owner: FunctionExpr | undefined;
  value?: Expr | undefined;
  isReassigned?: boolean;
  isUsed?: boolean;
}

/** How sure it is that a piece of code runs when its function does. */
export interface Reach {
  readonly isConditional: boolean;
  /** In a `try` block that has a `catch`. */
  readonly isCaught: boolean;
  /** After an `await`, or in a generator, so other code may have run since the function was called. */
  readonly isAfterPause: boolean;
  /** In the default value of the parameter at this position. */
  readonly defaultOf?: number;
}

export interface CallExpr extends Place {
  readonly type: 'call';
  readonly callee: Expr;
  readonly args: readonly Expr[];
  readonly isNew: boolean;
  readonly isTopLevel: boolean;
  readonly reach: Reach;
  isAwaited?: boolean;
}

export interface FunctionExpr extends Place {
  readonly type: 'function';
  readonly name: string | undefined;
  readonly isArrow: boolean;
  isAsync: boolean;
  readonly params: Variable[];
  readonly calls: CallExpr[];
  readonly returns: Expr[];
  /** The arrow functions written directly in it. */
  readonly arrows: FunctionExpr[];
  /** The custom elements in its templates. */
  readonly tags: { readonly name: string; readonly reach: Reach }[];
}

export interface Decorator {
  readonly expr: Expr;
  readonly start: number;
  readonly end: number;
}

export interface Member extends Place {
  readonly key: string;
  readonly kind: 'method' | 'getter' | 'field';
  readonly isStatic: boolean;
  readonly value: Expr | undefined;
  readonly decorators: readonly Decorator[];
}

export interface ClassExpr extends Place {
  readonly type: 'class';
  readonly name: string | undefined;
  readonly end: number;
  readonly isAbstract: boolean;
  readonly isDeclaration: boolean;
  readonly isTopLevel: boolean;
  readonly base: Expr | undefined;
  readonly decorators: readonly Decorator[];
  readonly members: readonly Member[];
  /** The initialisers of its instance fields, as one function. */
  readonly fields: FunctionExpr;
  /** Where its statement starts, if that is an `export`. */
  exportAt?: number;
}

export interface ArrayExpr extends Place {
  readonly type: 'array';
  readonly items: readonly Expr[];
}

export interface ObjectExpr extends Place {
  readonly type: 'object';
  /** An entry without a key is a spread. */
  readonly entries: readonly { readonly key: Expr | undefined; readonly value: Expr }[];
}

export interface ImportExpr extends Place {
  readonly type: 'import';
  readonly source: string;
  /** `*` for the whole module. */
  readonly name: string;
}

export type Expr =
  | ArrayExpr
  | CallExpr
  | ClassExpr
  | FunctionExpr
  | ImportExpr
  | ObjectExpr
  | (Place &
      (
        | { readonly type: 'unknown' | 'this' | 'super' }
        | { readonly type: 'literal'; readonly value: unknown }
        | { readonly type: 'global'; readonly name: string }
        | { readonly type: 'variable'; readonly variable: Variable }
        | { readonly type: 'member'; readonly object: Expr; readonly key: Expr }
        | { readonly type: 'spread'; readonly of: Expr }
        | { readonly type: 'either' | 'concat'; readonly parts: readonly Expr[] }
      ));

export const VIRTUAL_ID = 'virtual:scopeway';

export const isVirtual = (source: string): boolean => /^virtual:scopeway([/?]|$)/.test(source);

export const importsVirtual = ({ loads }: SourceFile): boolean =>
  loads.some((load) => load.kind !== 'glob' && isVirtual(load.source));

/** The name after the dot, for a call of a method. */
export function methodName({ callee }: CallExpr): unknown {
  return callee.type === 'member' && callee.key.type === 'literal' ? callee.key.value : undefined;
}

/** The import that an expression names directly. */
export function importOf(expr: Expr): ImportExpr | undefined {
  const value = expr.type === 'variable' ? expr.variable.value : undefined;
  return value?.type === 'import' ? value : undefined;
}
