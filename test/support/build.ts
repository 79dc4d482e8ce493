/** Whether the tests run against the production build, which has no advice in its messages and no warnings. */
export const PRODUCTION = 'productionBuild' in globalThis;

/** `it` for a test of advice or of a development warning. It is skipped against the production build. */
export const itInDevelopment = (title: string, test: Mocha.AsyncFunc | Mocha.Func) =>
  (PRODUCTION ? it.skip : it)(title, test);

/** The part of an expected message that the production build leaves out. */
export const advice = (text: string) => (PRODUCTION ? '' : text);
