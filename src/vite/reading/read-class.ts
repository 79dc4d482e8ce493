import type { ESTree } from 'vite';
import { keyOf, noteBindings, read } from './read-code.js';
import type { Reader } from './reader.js';
import type { ClassExpr, Decorator, FunctionExpr, Member } from './summary.js';

const readDecorators = (reader: Reader, nodes: readonly ESTree.Decorator[]): Decorator[] =>
  nodes.map(({ expression, start, end }) => ({ expr: read(reader, expression), start, end }));

export function readClass(reader: Reader, node: ESTree.Class): ClassExpr {
  const fields = reader.newFunction(node.start);
  const members: Member[] = [];
  const summary: ClassExpr = {
    type: 'class',
    name: node.id?.name,
    end: node.end,
    isAbstract: !!node.abstract,
    isDeclaration: node.type === 'ClassDeclaration',
    isTopLevel: !reader.current,
    decorators: readDecorators(reader, node.decorators),
    base: node.superClass ? read(reader, node.superClass) : undefined,
    members,
    fields,
    file: reader.file,
    at: node.start,
  };
  reader.inBlock(() => {
    if (node.type === 'ClassExpression' && node.id) reader.declare(node.id.name, summary);
    for (const element of node.body.body) {
      if (element.type === 'StaticBlock') read(reader, element);
      else if (element.type !== 'TSIndexSignature') members.push(...readMember(reader, element, fields));
    }
  });
  if (summary.isTopLevel) reader.file.classes.push(summary);
  return summary;
}

function readMember(
  reader: Reader,
  node: ESTree.MethodDefinition | ESTree.PropertyDefinition | ESTree.AccessorProperty,
  fields: FunctionExpr,
): Member[] {
  const { value: written, static: isStatic } = node;
  const isOnlyType = written?.type === 'TSEmptyBodyFunctionExpression' || ('declare' in node && node.declare);
  if (isOnlyType) return [];
  const kind = 'kind' in node ? (node.kind === 'get' ? 'getter' : 'method') : 'field';
  const key = keyOf(reader, node.key, node.computed);
  const decorators = readDecorators(reader, node.decorators);
  const readValue = () => (written ? read(reader, written) : undefined);
  const value = kind === 'field' && !isStatic ? reader.inFunction(fields, readValue) : readValue();
  if (isStatic && value) {
    for (const list of value.type === 'function' ? value.returns : [value]) noteBindings(reader, key, list);
  }
  if ('kind' in node && node.kind === 'set') return [];
  const name = key.type === 'literal' ? String(key.value) : `[${node.start}]`;
  return [{ key: name, kind, isStatic, value, decorators, file: reader.file, at: node.start }];
}
