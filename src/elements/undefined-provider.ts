import { ScopewayError } from '../di/errors.js';
import { PATIENCE } from './blank-page.js';

const TAG = 'scope-provider';
let timer: ReturnType<typeof setTimeout> | undefined;

function warn(): void {
  timer = undefined;
  if (customElements.get(TAG)) return;
  const message = `<${TAG}> is not defined, so it binds nothing. Call customElements.define('${TAG}', ScopeProvider).`;
  console.warn(new ScopewayError('missing-feature', message));
}

/** Warns if a request has passed through a provider that the core leaves undefined, and the app does not define in time. */
export function expectProviders(request: Event): void {
  if (customElements.get(TAG)) return;
  if (request.composedPath().some((node) => (node as Element).localName === TAG))
    timer ??= setTimeout(warn, PATIENCE);
}
