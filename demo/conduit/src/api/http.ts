import { inject, token } from 'scopeway/core';
import { Session } from '../auth/session.js';

export const ApiUrl = token<string>('ApiUrl');

/** A request that failed, with sentences for the user. `status` is 0 if no usable answer came. */
export class ApiError extends Error {
  constructor(
    readonly status: number,
    readonly messages: string[],
  ) {
    super(messages.join(' '));
  }

  /** The server has understood and said no, so asking again would not help. */
  get isRefusal() {
    return this.status >= 400 && this.status < 500 && this.status !== 408 && this.status !== 429;
  }
}

export interface RequestOptions {
  body?: object;
  signal?: AbortSignal;
  /** In place of the session's. */
  token?: string;
}

/** Turns `{ errors: { email: ['is taken'] } }` into sentences. */
function messagesOf(status: number, errors: unknown): string[] {
  const messages = Object.entries(errors instanceof Object ? errors : {}).flatMap(([field, texts]) =>
    [texts].flat().map((text) => (field === 'message' ? String(text) : `${field} ${String(text)}`)),
  );
  return messages.length ? messages : [`The server answered with error ${status}.`];
}

/** Sends requests as whoever is signed in to the scope that binds it. */
export class Http {
  #url = inject(ApiUrl).replace(/\/$/, '');
  #session = inject(Session, { optional: true });

  /** Resolves with the answer's JSON, or with `undefined` if it has none. */
  async send(method: string, path: string, options: RequestOptions = {}) {
    const { body, signal, token = this.#session?.state.token } = options;
    const response = await fetch(this.#url + path, {
      method,
      signal,
      body: body && JSON.stringify(body),
      headers: {
        ...(body && { 'content-type': 'application/json' }),
        ...(token && { authorization: `Token ${token}` }),
      },
      // A click on Follow counts even if the tab is closed right after it.
      keepalive: method !== 'GET' && !body,
    }).catch(() => {
      signal?.throwIfAborted();
      throw new ApiError(0, ['Unable to connect. Check your connection and try again.']);
    });
    const json = (await response.json().catch(() => undefined)) as Record<string, unknown> | undefined;
    if (!response.ok) throw new ApiError(response.status, messagesOf(response.status, json?.errors));
    return json;
  }

  /** As `send`, for an answer that must have the field `key`. Its shape is the specification's promise. */
  async expect<Answer>(key: keyof Answer & string, ...request: Parameters<Http['send']>) {
    const json = await this.send(...request);
    if (!json?.[key]) throw new ApiError(0, ['The server sent an answer that could not be read.']);
    return json as Answer;
  }

  /** Takes the value out of an answer such as `{ article: … }`. */
  async field<Value>(key: string, ...request: Parameters<Http['send']>) {
    return (await this.expect<Record<string, Value>>(key, ...request))[key] as Value;
  }
}
