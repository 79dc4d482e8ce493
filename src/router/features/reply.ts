/**
 * What a server will answer one request with, besides the page. Nothing binds it in a browser, so code that runs on
 * both sides asks with `inject(Reply, { optional: true })`.
 */
export class Reply {
  /** Takes the place of the status that the navigation would give, unless that is 500 or more. */
  status: number | undefined;
  /** The headers of the response. */
  readonly headers = new Headers();
  /** The Content Security Policy's nonce, for the `<style>` of each shadow root. */
  nonce: string | undefined;
}
