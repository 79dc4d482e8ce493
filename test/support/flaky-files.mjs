/** A plugin that serves a route module at `/__flaky/*.js`, but only once that path has been sent a POST. */
export function flakyFiles() {
  const mended = new Set();
  return {
    name: 'flaky-files',
    serve({ path, method }) {
      if (!path.startsWith('/__flaky/')) return undefined;
      if (method === 'POST') mended.add(path);
      const body = "export default [{ path: '', render: () => 'arrived' }];";
      return mended.has(path) ? { body, type: 'js' } : undefined;
    },
  };
}
