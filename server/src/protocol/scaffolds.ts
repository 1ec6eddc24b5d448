export type ScaffoldRequests = Record<never, never>;
