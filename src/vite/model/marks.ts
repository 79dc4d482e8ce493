import { annotationsIn } from './catalogue.js';
import type { Evaluator } from './evaluator.js';
import type { Expr } from '../reading/summary.js';
import type { ClassValue, Value } from './values.js';

/** An annotation's options, and the method that it stands on. */
interface Part {
  readonly options: Value;
  readonly method: Expr | undefined;
}

interface Mark extends Part {
  readonly key: string;
}

/** The methods that make and prepare the instances of a class. */
export interface Marks {
  readonly factory?: Mark | undefined;
  readonly steps: readonly Mark[];
  readonly all: readonly Mark[];
}

export const NO_MARKS: Marks = { steps: [], all: [] };

export function marksOf(evaluator: Evaluator, owner: ClassValue): Marks {
  let factory: Mark | undefined;
  const steps: Mark[] = [];
  for (const { node } of evaluator.lineage(owner).classes) {
    for (const { key, value: method, decorators } of node.members) {
      for (const { name, options } of annotationsIn(evaluator, decorators)) {
        if (name === 'factoryMethod' && node === owner.node) factory ??= { key, options, method };
        // A subclass's mark takes the place of the one that it inherits.
        if (name === 'postConstruct' && !steps.some((step) => step.key === key))
          steps.push({ key, options, method });
      }
    }
  }
  return { factory, steps, all: factory ? [factory, ...steps] : steps };
}

/** What the parts of a binding make of it together. An answer is `undefined` if it cannot be read. */
export function timingOf(evaluator: Evaluator, parts: readonly Part[]) {
  function isSetInAny(...keys: string[]): boolean | undefined {
    let answer: false | undefined = false;
    for (const { options } of parts) {
      for (const key of keys) {
        const value = evaluator.property(options, key);
        if (value.kind !== 'literal') answer = undefined;
        else if (value.value) return true;
      }
    }
    return answer;
  }
  const hasAsyncMethod = parts.some(({ method }) => method?.type === 'function' && method.isAsync);
  return {
    isAsync: hasAsyncMethod || isSetInAny('async', 'preResolve'),
    isPreResolved: isSetInAny('preResolve'),
  };
}
