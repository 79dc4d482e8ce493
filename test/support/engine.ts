/** For the few tests of what WebKit does differently. docs/architecture.md lists them. */
export const isWebKit = navigator.vendor.startsWith('Apple');
