import { TabCubit } from '../ui/tab-cubit.js';

export const NETWORK_MODES = ['normal', 'slow', 'flaky', 'offline'] as const;
export type NetworkMode = (typeof NETWORK_MODES)[number];

const SLOW_MS = 1500;

/** A request that did not get through, and is worth making again. */
export class NetworkError extends Error {
  override name = 'NetworkError';
}

/** The connection that the demo pretends to have. When it is flaky, every third request gets through. */
export class Network extends TabCubit<NetworkMode> {
  #requests = 0;

  constructor() {
    super('network', 'normal', (mode) => NETWORK_MODES.includes(mode));
  }

  switchTo(mode: NetworkMode) {
    this.#requests = 0;
    this.emit(mode);
  }

  /** Takes as long as a request would, and fails if it would. */
  async roundTrip(signal: AbortSignal): Promise<void> {
    if (this.state === 'slow') await sleep(SLOW_MS, signal);
    signal.throwIfAborted();
    if (this.state === 'offline') throw new NetworkError('The network is switched off.');
    if (this.state === 'flaky' && ++this.#requests % 3) throw new NetworkError('The connection dropped.');
  }
}

/** Ends early if `signal` aborts. */
const sleep = (ms: number, signal: AbortSignal) =>
  new Promise<void>((resolve) => {
    const wake = () => {
      clearTimeout(timer);
      signal.removeEventListener('abort', wake);
      resolve();
    };
    const timer = setTimeout(wake, ms);
    signal.addEventListener('abort', wake);
  });
