import type { ESTree } from 'vite';
import { AT_TOP, type Context, type Node, assignedBy, isAwait, isCall, isFunction, walk } from './names.js';
import { bare } from '../reading/syntax.js';

/** A stretch of code, and what it names outside itself. */
export interface Span {
  readonly node: Node;
  readonly names: Set<string>;
  /** What it gives `import()`. With `isPrefix`, the fixed start of a glob or template. */
  readonly fetches: { source: string; isPrefix: boolean }[];
}

/** What a top-level statement does. */
export interface Facts extends Span {
  readonly assigns: Set<string>;
  /** Where each call that it makes at once ends. */
  readonly callEnds: number[];
  awaits: boolean;
  /** It does more than give another name to something that exists. */
  makes: boolean;
  /** It has an `import.meta.glob`, whose meaning changes while its text does not. */
  hasGlob: boolean;
  /** It has a `var` in a block, which belongs to the module. */
  leaksVar: boolean;
  /** What routers are made from: the options of `createRouter`, or a property of `<route-shell>`. */
  readonly settings: (Span & { readonly isLater: boolean; readonly isOptions: boolean })[];
}

const SHELL_PROPERTY = /<route-shell\s(?:[^>]*\s)?\.(routes|bindings|options)=["']?$/;

const isMeta = (node: Node, name: string) =>
  node.type === 'MemberExpression' &&
  node.object.type === 'MetaProperty' &&
  (node.property as ESTree.IdentifierName).name === name;

function fetchesOf(node: Node): Span['fetches'] {
  const isGlob = node.type === 'CallExpression' && isMeta(bare(node.callee), 'glob');
  const given = isGlob ? node.arguments[0] : node.type === 'ImportExpression' ? bare(node.source) : undefined;
  return (given?.type === 'ArrayExpression' ? given.elements : [given]).flatMap((each) => {
    const isTemplate = each?.type === 'TemplateLiteral';
    const source = isTemplate ? each.quasis[0]?.value.cooked : each?.type === 'Literal' && each.value;
    if (typeof source !== 'string' || source.startsWith('!')) return [];
    const isPrefix = isGlob || (isTemplate && each.expressions.length > 0);
    return { source: isPrefix ? source.replace(/[*?{([].*/, '') : source, isPrefix };
  });
}

/** `await import('./start.js');` takes nothing from the module. */
function isBareImport(node: Node): boolean {
  let inner = node.type === 'ExpressionStatement' ? bare(node.expression) : undefined;
  while (inner?.type === 'AwaitExpression' || inner?.type === 'UnaryExpression') inner = bare(inner.argument);
  return inner?.type === 'ImportExpression';
}

function note(span: Span, node: Node, { hidden }: Context): void {
  if ((node.type === 'Identifier' || node.type === 'JSXIdentifier') && !hidden.has(node.name))
    span.names.add(node.name);
  span.fetches.push(...fetchesOf(node));
}

export function spanOf(node: Node, context: Context): Span {
  const span = { node, names: new Set<string>(), fetches: [] };
  walk(node, context, (inner, at) => note(span, inner, at));
  return span;
}

/** Whether an expression means the same inside an arrow function. */
export function canWrap(node: Node): boolean {
  let can = node.type !== 'SpreadElement';
  walk(node, AT_TOP, (inner, { isLater }) => {
    can &&= isLater || !(isAwait(inner) || inner.type === 'YieldExpression');
  });
  return can;
}

/** `makers` are the module's names for `createRouter` and `hydrate`. */
export function readStatement(statement: Node, makers: ReadonlySet<string>): Facts {
  const facts: Facts = {
    node: statement,
    names: new Set(),
    fetches: [],
    assigns: new Set(),
    callEnds: [],
    awaits: false,
    makes: false,
    hasGlob: false,
    leaksVar: false,
    settings: [],
  };
  /** Whether each is a router's options. */
  const settings = new Map<Node | undefined, boolean>();

  walk(statement, AT_TOP, (node, context) => {
    const { hidden, isLater } = context;
    if (settings.has(node) && canWrap(node)) {
      facts.settings.push({ ...spanOf(node, context), isLater, isOptions: !!settings.get(node) });
      return false;
    }
    note(facts, node, context);
    for (const name of assignedBy(node)) if (!hidden.has(name)) facts.assigns.add(name);
    if (!isLater && isCall(node)) facts.callEnds.push(node.end);
    facts.awaits ||= !isLater && isAwait(node);
    facts.makes ||= isCall(node) || isFunction(node) || /^(Class|Object|Array)(Decl|Expr)/.test(node.type);
    facts.hasGlob ||= isMeta(node, 'glob');
    facts.leaksVar ||=
      !isLater && node !== statement && node.type === 'VariableDeclaration' && node.kind === 'var';

    if (node.type === 'CallExpression' && node.callee.type === 'Identifier') {
      if (makers.has(node.callee.name) && !hidden.has(node.callee.name))
        settings.set(node.arguments[0], true);
    } else if (node.type === 'TemplateLiteral') {
      let before = '';
      for (const [index, expression] of node.expressions.entries()) {
        before += node.quasis[index]?.value.raw;
        const property = before.includes('<route-shell') && SHELL_PROPERTY.exec(before)?.[1];
        // The options in a `render` go with their element, which is replaced when they change.
        if (property && !(property === 'options' && isLater))
          settings.set(expression, property === 'options');
        before += '_';
      }
    }
    if (!isBareImport(node)) return true;
    facts.awaits ||= !isLater && isAwait(bare((node as ESTree.ExpressionStatement).expression));
    return false;
  });
  return facts;
}
