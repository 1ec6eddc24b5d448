export type SqlConsoleRequests = Record<never, never>;
