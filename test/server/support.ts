import { type RequestHandlerOptions, createHandler } from 'scopeway/server';

export const DOCUMENT = '<!doctype html><title>App</title><!--app-head--><body><!--app-html-->';

/** A handler, the errors that it has reported, and a way to ask it for a path. */
export function serve(options: Omit<RequestHandlerOptions, 'document'> & Partial<RequestHandlerOptions>) {
  const errors: any[] = [];
  const handler = createHandler({
    document: DOCUMENT,
    onError: (error) => void errors.push(error),
    ...options,
  });

  /** Resolves once the request's scope has closed too. */
  async function get(path: string, init?: RequestInit, origin = 'http://shop.test') {
    let closing: unknown;
    const response = await handler(new Request(origin + path, init), {
      waitUntil: (promise) => (closing = promise),
    });
    const body = await response.text();
    await closing;
    return {
      status: response.status,
      headers: response.headers,
      body,
      markup: markupOf(body),
      text: textOf(body),
    };
  }
  return { handler, errors, get };
}

/** Without comments, styles and data. */
const markupOf = (body: string) =>
  body.replace(/<!--.*?-->|<(script|style)\b.*?<\/\1>/gs, '').replace(/\s+/g, ' ');

const textOf = (body: string) =>
  markupOf(body)
    .replace(/<title>.*?<\/title>|<.*?>/g, '')
    .replace(/\s+/g, ' ')
    .trim();

export const never = () => new Promise<never>(() => {});
