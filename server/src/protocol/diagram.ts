export type DiagramRequests = Record<never, never>;
