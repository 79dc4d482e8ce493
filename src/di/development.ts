// The build for the `production` export condition replaces both of these where they are used.

/** Guards warnings and checks that only help a developer. */
export const DEVELOPMENT: boolean = true;

/** Marks the part of a message that says how to fix it. In production the whole call becomes `''`. */
export const advice = (text: string): string => text;
