import { ScopewayError } from '../../di/errors.js';
import type { Scope } from '../../di/scope.js';
import type { Feature } from '../navigation/feature.js';
import { scopeAbove } from '../navigation/plan.js';
import type { Plan } from '../navigation/plan.js';
import type { Transaction } from '../navigation/transaction.js';
import type { Parser } from '../table/parser.js';
import type { RouteNode } from '../table/route-node.js';
import { type Rule, isFunction } from '../table/validation.js';

const PARSER: Rule = [
  'a function or a Standard Schema',
  (value) => isFunction(value) || '~standard' in Object(value),
];

/** The route fields `parseParams` and `parseQuery`, whose results `ActivatedRoute.parsed` gives. */
export const withParsers = (): Feature => ({
  name: 'withParsers',
  fields: { parseParams: PARSER, parseQuery: PARSER },
  setUp: () => ({
    accept: (navigation, node, scope) =>
      node.route.parseParams &&
      run(navigation, node, scope, node.route.parseParams, navigation.to.params).then(
        () => true,
        (error: unknown) => {
          navigation.check();
          navigation.round.cause = error;
          return false;
        },
      ),
    matched: (navigation, plan) =>
      plan.nodes.some(({ route }) => route.parseQuery) ? parseQueries(navigation, plan) : undefined,
  }),
});

async function parseQueries(navigation: Transaction, plan: Plan): Promise<void> {
  const scope = scopeAbove(navigation, plan.candidate.node);
  for (const node of plan.nodes) {
    const { parseQuery } = node.route;
    if (parseQuery) await run(navigation, node, scope, parseQuery, queryToObject(navigation.to.query));
  }
}

async function run<Input>(
  navigation: Transaction,
  node: RouteNode,
  scope: Scope,
  parser: Parser<Input>,
  input: Input,
) {
  const { plan, to } = navigation;
  plan?.parsed.set(parser, await navigation.step('parse', node, scope, () => parse(parser, input, to.url)));
}

async function parse<Input>(parser: Parser<Input>, input: Input, url: string): Promise<unknown> {
  // Checked first, because some schemas are also functions.
  if (!('~standard' in parser)) return parser(input);
  const outcome = await parser['~standard'].validate(input);
  if (!outcome.issues) return outcome.value;
  const problems = outcome.issues.map(({ message, path = [] }) =>
    [...path.map((part) => String(typeof part === 'object' ? part.key : part)), message].join(': '),
  );
  throw new ScopewayError('invalid-url', `${url} does not fit its route's schema. ${problems.join('; ')}`, {
    cause: outcome.issues,
  });
}

/** A key that appears once gives a string, and one that is repeated gives a list. */
function queryToObject(query: URLSearchParams): Record<string, string | string[]> {
  const entries = [...new Set(query.keys())].map((key) => {
    const values = query.getAll(key);
    return [key, values.length > 1 ? values : (values[0] as string)] as const;
  });
  return Object.fromEntries(entries);
}
