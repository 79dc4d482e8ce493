// TanStack Query reads this, and leaves it to a bundler to define.
Object.assign(globalThis, { process: { env: {} } });
