/** What passes between a page and the extension. Both sides import this file, so it imports nothing. */

/** The functions that a page may call in the extension. Each takes and gives plain data. */
export type Calls<Api> = { [Name in keyof Api]: (argument: never) => unknown };

export type ToHost = { ready: true } | { id: number; call: string; argument: unknown };

export type ToPage = { id: number; result?: unknown; error?: string } | { event: unknown };
