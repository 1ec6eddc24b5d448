export type RowRequests = Record<never, never>;
