import { expect } from '@open-wc/testing';
import { html } from 'lit';
import { ActivatedRoute, inject } from 'scopeway';
import { deferred, flush } from '../../support/async.js';

/** A resolver, guard or `load` whose calls the test answers itself. */
export function held() {
  const calls: (ReturnType<typeof deferred<any>> & { context: any })[] = [];
  const ask = (context?: any): Promise<any> => {
    const call = { ...deferred<any>(), context };
    calls.push(call);
    return call.promise;
  };
  /** Waits for the call with this index, however many tasks away it is. */
  const call = async (index: number) => {
    for (let tries = 0; !calls[index]; tries++) {
      if (tries > 1000) throw new Error(`Call ${index} never came.`);
      await flush();
    }
    return calls[index];
  };
  const answer = async (index: number, value?: unknown) => {
    (await call(index)).resolve(value);
    await flush();
  };
  return Object.assign(ask, { calls, call: call as any, answer });
}

/** A resolver that gives 1, 2, 3 and so on. */
export function counter(count = 0) {
  return () => ++count;
}

/** A route that shows its name and its resolver's value, as `name=value`, then its child. */
export const showing = (path: string | undefined, name: string, resolver: any, rest: any = {}) => ({
  path,
  name,
  resolve: { [name]: resolver },
  render: () =>
    html`${`${name}=${String(inject(ActivatedRoute).data[name])}`}
    ${rest.children && html`<route-outlet></route-outlet>`}`,
  ...rest,
});

/** The newest entered route whose scope has this name. */
export const entered = (router: any, name: string) =>
  router.entered.findLast(({ scope }) => scope.name === name);

export const routeOf = (router: any, name: string): ActivatedRoute => entered(router, name).activatedRoute;

export const statusOf = async (result: Promise<{ status: string }>) => (await result).status;

/** What `action` throws, for a promise to reject with. */
export function thrownBy(action: () => never): unknown {
  try {
    action();
  } catch (error) {
    return error;
  }
}

/** Fails each test of the suite that leaves a rejection unhandled. */
export function forbidUnhandledRejections() {
  const reasons: unknown[] = [];
  const note = (event: PromiseRejectionEvent) => void reasons.push(event.reason);
  before(() => addEventListener('unhandledrejection', note));
  after(() => removeEventListener('unhandledrejection', note));
  afterEach(async () => {
    await flush();
    await flush();
    expect(reasons.splice(0)).to.eql([]);
  });
}
