// A TypeScript transformer that takes out what src/di/development.ts marks.
import ts from 'typescript';
import { unaliased } from './public-surface.mjs';

const { factory, SyntaxKind } = ts;
const isEmpty = (node) => ts.isStringLiteralLike(node) && !node.text;
const unwrapped = (node) => (ts.isParenthesizedExpression(node) ? unwrapped(node.expression) : node);

/** `a ${''}b` becomes `a b`, and the space that led up to advice at the very end goes with it. */
function withoutEmptySpans({ head, templateSpans }) {
  const texts = [head.text];
  const values = [];
  for (const { expression, literal } of templateSpans) {
    if (!isEmpty(expression)) {
      values.push(expression);
      texts.push(literal.text);
    } else {
      const before = texts.pop();
      texts.push((/^(\s|$)/.test(literal.text) ? before.trimEnd() : before) + literal.text);
    }
  }
  if (!values.length) return factory.createStringLiteral(texts[0]);
  const spans = values.map((value, index) =>
    factory.createTemplateSpan(
      value,
      factory[index === values.length - 1 ? 'createTemplateTail' : 'createTemplateMiddle'](texts[index + 1]),
    ),
  );
  return factory.createTemplateExpression(factory.createTemplateHead(texts[0]), spans);
}

function withoutTrailingSpace(node) {
  if (ts.isStringLiteralLike(node)) return factory.createStringLiteral(node.text.trimEnd());
  if (!ts.isTemplateExpression(node)) return undefined;
  const end = factory.createTemplateSpan(factory.createStringLiteral(''), factory.createTemplateTail(''));
  return withoutEmptySpans({ head: node.head, templateSpans: [...node.templateSpans, end] });
}

/** A style sheet without its line breaks and indentation, which no string in it can hold. */
const onOneLine = (css) => css.replace(/(^|[{};,])\s*\n\s*/g, '$1').replace(/\s*\n\s*/g, ' ');

/** Replaces `advice(…)` with `''` and `DEVELOPMENT` with `false`, and tidies the messages that held them. */
export const stripDevelopment = (checker) => (context) => (file) => {
  function refersTo(node, name, fileName) {
    const found = ts.isIdentifier(node) && node.parent && checker.getSymbolAtLocation(node);
    const symbol = found && unaliased(checker, found);
    return symbol?.name === name && symbol.valueDeclaration?.getSourceFile().fileName.endsWith(fileName);
  }
  const isMarker = (node, name) => refersTo(node, name, '/di/development.ts');

  function visit(original) {
    if (ts.isImportDeclaration(original) || ts.isExportDeclaration(original) || ts.isTypeNode(original))
      return original;
    if (ts.isCallExpression(original) && isMarker(original.expression, 'advice'))
      return factory.createStringLiteral('');
    if (original.parent?.name !== original && isMarker(original, 'DEVELOPMENT')) return factory.createFalse();
    if (ts.isNoSubstitutionTemplateLiteral(original) && original.parent.tag?.getText() === 'css')
      return factory.createNoSubstitutionTemplateLiteral(undefined, onOneLine(original.rawText));

    const node = ts.visitEachChild(original, visit, context);
    if (node === original) return node;
    if (ts.isTemplateExpression(node) && !ts.isTaggedTemplateExpression(original.parent))
      return withoutEmptySpans(node);
    if (
      ts.isBinaryExpression(node) &&
      node.operatorToken.kind === SyntaxKind.PlusToken &&
      isEmpty(node.right)
    )
      return withoutTrailingSpace(unwrapped(node.left)) ?? node;
    // `fail` skips empty lines.
    if (ts.isCallExpression(node) && refersTo(original.expression, 'fail', '/di/errors.ts'))
      return factory.updateCallExpression(
        node,
        node.expression,
        undefined,
        node.arguments.filter((line) => !isEmpty(line)),
      );
    return node;
  }
  return visit(file);
};
