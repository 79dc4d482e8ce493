import { onTeardown } from '../../support/app.js';

/** Replaces a property until the test ends. */
export function replace(target: object, name: string, value: unknown) {
  const own = Object.getOwnPropertyDescriptor(target, name);
  const restore = () =>
    own ? Object.defineProperty(target, name, own) : Reflect.deleteProperty(target, name);
  Object.defineProperty(target, name, { value, configurable: true, writable: true });
  onTeardown(restore);
  return restore;
}
