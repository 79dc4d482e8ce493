import type { ESTree } from 'vite';
import { readClass } from './read-class.js';
import { noteComputedImport, noteImport, noteLoadingCall } from './read-loads.js';
import { noteMarkup } from './read-markup.js';
import { type Reader } from './reader.js';
import { namesIn } from './syntax.js';
import type { CallExpr, Expr, FunctionExpr, Variable } from './summary.js';

type Node = ESTree.Node;

const MAYBE = { isConditional: true };

/** Summarises any node. Calls, templates and assignments in it are recorded on the way. */
export function read(reader: Reader, node: Node): Expr {
  const { file } = reader;
  const at = node.start;
  switch (node.type) {
    case 'Identifier':
    case 'JSXIdentifier':
      return reader.reference(node.name, at);
    case 'Literal':
      return reader.literal(node.value, at);
    case 'ThisExpression':
      return { type: 'this', file, at };
    case 'Super':
      return { type: 'super', file, at };
    case 'MetaProperty':
      return { type: 'global', name: node.meta.name, file, at };
    case 'ChainExpression':
    case 'ParenthesizedExpression':
    case 'TSAsExpression':
    case 'TSInstantiationExpression':
    case 'TSNonNullExpression':
    case 'TSSatisfiesExpression':
    case 'TSTypeAssertion':
      return read(reader, node.expression);
    case 'AwaitExpression': {
      const awaited = read(reader, node.argument);
      if (awaited.type === 'call') awaited.isAwaited = true;
      reader.mayHavePaused = true;
      return awaited;
    }
    case 'MemberExpression':
      return {
        type: 'member',
        object: read(reader, node.object),
        key: keyOf(reader, node.property, node.computed),
        file,
        at,
      };
    case 'CallExpression':
    case 'NewExpression':
      return readCall(reader, node);
    case 'ImportExpression': {
      const source = read(reader, node.source);
      if (source.type !== 'literal' || typeof source.value !== 'string') {
        noteComputedImport(source);
        return reader.unknown(at);
      }
      noteImport(file, source.value, at);
      return { type: 'import', source: source.value, name: '*', file, at };
    }
    case 'ArrayExpression':
      return {
        type: 'array',
        items: node.elements.flatMap((item) => (item ? read(reader, item) : [])),
        file,
        at,
      };
    case 'SpreadElement':
      return { type: 'spread', of: read(reader, node.argument), file, at };
    case 'ObjectExpression':
      return { type: 'object', entries: node.properties.map((each) => readEntry(reader, each)), file, at };
    case 'TemplateLiteral':
      return readText(reader, node);
    case 'TaggedTemplateExpression':
      read(reader, node.tag);
      noteMarkup(
        reader,
        node.quasi,
        node.quasi.expressions.map((each) => read(reader, each)),
      );
      return reader.unknown(at);
    case 'BinaryExpression': {
      const parts = [read(reader, node.left), read(reader, node.right)];
      return node.operator === '+' ? { type: 'concat', parts, file, at } : reader.unknown(at);
    }
    case 'LogicalExpression': {
      const left = read(reader, node.left);
      const right = readMaybe(reader, node.right);
      return {
        type: 'either',
        parts: [node.operator === '&&' ? reader.literal(false, at) : left, right],
        file,
        at,
      };
    }
    case 'ConditionalExpression':
      read(reader, node.test);
      return {
        type: 'either',
        parts: [readMaybe(reader, node.consequent), readMaybe(reader, node.alternate)],
        file,
        at,
      };
    case 'ArrowFunctionExpression':
    case 'FunctionExpression':
      return readFunction(reader, node);
    case 'ClassExpression':
      return readClass(reader, node);
    case 'ClassDeclaration':
    case 'FunctionDeclaration': {
      if (node.declare) return reader.unknown(at);
      const value =
        node.type === 'ClassDeclaration'
          ? readClass(reader, node)
          : readFunction(reader, node as ESTree.Function);
      if (node.id) reader.define(node.id.name, value);
      return value;
    }
    default:
      readStatement(reader, node);
      return reader.unknown(at);
  }
}

const readMaybe = (reader: Reader, node: Node) => reader.within(MAYBE, () => read(reader, node));

function readStatement(reader: Reader, node: Node): void {
  switch (node.type) {
    case 'ExpressionStatement':
      return void read(reader, node.expression);
    case 'BlockStatement':
    case 'StaticBlock':
    case 'TSModuleBlock':
      return reader.inBlock(() => {
        reader.hoist(node.body);
        for (const statement of node.body) read(reader, statement);
      });
    case 'VariableDeclaration':
      for (const { id, init } of node.declarations) bind(reader, id, init ? read(reader, init) : undefined);
      reader.mayHavePaused ||= node.kind === 'await using';
      return;
    case 'TSEnumDeclaration':
      return reader.define(node.id.name, readEnum(reader, node));
    case 'ReturnStatement':
    case 'ThrowStatement': {
      const value = node.argument ? read(reader, node.argument) : reader.literal(undefined, node.start);
      if (node.type === 'ReturnStatement') reader.current?.returns.push(value);
      reader.mayHaveLeft = true;
      return;
    }
    case 'IfStatement':
      read(reader, node.test);
      readMaybe(reader, node.consequent);
      return void (node.alternate && readMaybe(reader, node.alternate));
    case 'TryStatement':
      reader.within(node.handler ? { isCaught: true } : {}, () => read(reader, node.block));
      if (node.handler) readMaybe(reader, node.handler);
      return void (node.finalizer && read(reader, node.finalizer));
    case 'CatchClause':
      return reader.inBlock(() => {
        for (const name of namesIn(node.param)) reader.declare(name);
        read(reader, node.body);
      });
    case 'ForStatement':
      return reader.within(MAYBE, () => readBlock(reader, [node.init], node));
    case 'ForInStatement':
    case 'ForOfStatement':
      reader.mayHavePaused ||= node.type === 'ForOfStatement' && node.await;
      noteAssignment(reader, node.left);
      return reader.within(MAYBE, () => readBlock(reader, [node.left], node));
    case 'SwitchStatement':
      return reader.within(MAYBE, () =>
        readBlock(
          reader,
          node.cases.flatMap((each) => each.consequent),
          node,
        ),
      );
    case 'WhileStatement':
      return reader.within(MAYBE, () => readChildren(reader, node));
    case 'UpdateExpression':
      return noteAssignment(reader, node.argument);
    case 'AssignmentExpression':
      return noteAssignment(
        reader,
        node.left,
        (node.operator === '=' ? read : readMaybe)(reader, node.right),
      );
    default:
      // What is left of TypeScript's own nodes is types, but for namespaces.
      if (!node.type.startsWith('TS') || node.type === 'TSModuleDeclaration') readChildren(reader, node);
  }
}

function readBlock(reader: Reader, declarations: readonly (Node | null)[], node: Node): void {
  reader.inBlock(() => {
    reader.hoist(declarations);
    readChildren(reader, node);
  });
}

function readChildren(reader: Reader, node: Node): void {
  const visit = (child: unknown): void => {
    if (Array.isArray(child)) child.forEach(visit);
    else if ((child as Partial<Node> | null)?.type) read(reader, child as Node);
  };
  Object.values(node).forEach(visit);
}

function noteAssignment(reader: Reader, target: Node, value?: Expr): void {
  for (const name of namesIn(target)) {
    const variable = reader.find(name);
    if (variable) variable.isReassigned = true;
  }
  const member = target.type === 'MemberExpression' ? read(reader, target) : undefined;
  if (member?.type !== 'member') return;
  reader.file.assignedTo.push(member.object);
  if (value) noteBindings(reader, member.key, value);
}

export function noteBindings(reader: Reader, key: Expr, value: Expr): void {
  if (key.type === 'literal' && key.value === 'bindings') reader.file.bindingLists.push(value);
}

/** Gives the names in a pattern their parts of `value`. */
function bind(reader: Reader, pattern: Node, value: Expr | undefined): void {
  if (pattern.type === 'Identifier') return reader.define(pattern.name, value);
  if (pattern.type === 'AssignmentPattern') readMaybe(reader, pattern.right);
  if (pattern.type !== 'ObjectPattern' || !value) return;
  for (const property of pattern.properties) {
    if (property.type !== 'Property') continue;
    const key = keyOf(reader, property.key, property.computed);
    bind(reader, property.value, {
      type: 'member',
      object: value,
      key,
      file: reader.file,
      at: property.start,
    });
  }
}

export function keyOf(reader: Reader, key: Node, isComputed: boolean): Expr {
  if (key.type === 'PrivateIdentifier') return reader.literal(`#${key.name}`, key.start);
  return key.type === 'Identifier' && !isComputed ? reader.literal(key.name, key.start) : read(reader, key);
}

function readEntry(reader: Reader, node: ESTree.ObjectPropertyKind) {
  if (node.type === 'SpreadElement') return { key: undefined, value: read(reader, node.argument) };
  const key = keyOf(reader, node.key, node.computed);
  const written = read(reader, node.value);
  const value = node.kind === 'init' ? written : reader.unknown(node.start);
  noteBindings(reader, key, value);
  return { key, value };
}

function readEnum(reader: Reader, node: ESTree.TSEnumDeclaration): Expr {
  const entries = node.body.members.map(({ id, initializer, start }) => ({
    key: keyOf(reader, id, false),
    value: initializer ? read(reader, initializer) : reader.unknown(start),
  }));
  return { type: 'object', entries, file: reader.file, at: node.start };
}

function readCall(reader: Reader, node: ESTree.CallExpression | ESTree.NewExpression): CallExpr {
  const call: CallExpr = {
    type: 'call',
    callee: read(reader, node.callee),
    args: node.arguments.map((argument) => read(reader, argument)),
    isNew: node.type === 'NewExpression',
    isTopLevel: !reader.current,
    reach: reader.reachHere,
    file: reader.file,
    at: node.start,
  };
  reader.current?.calls.push(call);
  reader.file.calls.push(call);
  noteLoadingCall(call);
  return call;
}

function readText(reader: Reader, { quasis, expressions, start }: ESTree.TemplateLiteral): Expr {
  const parts = quasis.flatMap(({ value }, index) => {
    const [text, next] = [reader.literal(value.cooked, start), expressions[index]];
    return next ? [text, read(reader, next)] : text;
  });
  return parts.length > 1 ? { type: 'concat', parts, file: reader.file, at: start } : (parts[0] as Expr);
}

function readFunction(reader: Reader, node: ESTree.Function | ESTree.ArrowFunctionExpression): FunctionExpr {
  const fn = reader.newFunction(node.start, node.id?.name, node.type === 'ArrowFunctionExpression');
  if (fn.isArrow) reader.current?.arrows.push(fn);
  fn.isAsync = node.async && !node.generator;
  reader.inFunction(fn, () => {
    reader.mayHavePaused = node.generator;
    if (node.type === 'FunctionExpression' && node.id) reader.declare(node.id.name);
    for (const param of node.params) for (const name of namesIn(param)) reader.declare(name);
    for (const [index, param] of node.params.entries()) fn.params.push(readParam(reader, param, index));
    const body = node.body && read(reader, node.body);
    if (body && node.expression) fn.returns.push(body);
  });
  return fn;
}

function readParam(reader: Reader, node: Node, index: number): Variable {
  if (node.type === 'TSParameterProperty') return readParam(reader, node.parameter, index);
  if (node.type === 'AssignmentPattern') {
    reader.within({ defaultOf: index }, () => read(reader, node.right));
    return readParam(reader, node.left, index);
  }
  const variable = { name: '', owner: reader.current };
  bind(reader, node, { type: 'variable', variable, file: reader.file, at: node.start });
  return variable;
}
