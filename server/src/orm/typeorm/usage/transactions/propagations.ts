/** What each propagation of typeorm-transactional does. */

export interface Propagation {
  /** What the call does when a transaction is open, and when none is. */
  inside: "joins" | "starts" | "suspends" | "throws";
  outside: "starts" | "runs" | "throws";
}

export const propagations = new Map<string, Propagation>([
  ["REQUIRED", { inside: "joins", outside: "starts" }],
  ["REQUIRES_NEW", { inside: "starts", outside: "starts" }],
  ["NESTED", { inside: "starts", outside: "starts" }],
  ["SUPPORTS", { inside: "joins", outside: "runs" }],
  ["MANDATORY", { inside: "joins", outside: "throws" }],
  ["NOT_SUPPORTED", { inside: "suspends", outside: "runs" }],
  ["NEVER", { inside: "throws", outside: "runs" }],
]);

export function neverStarts(name: string | undefined): boolean {
  const propagation = propagations.get(name ?? "");
  return propagation !== undefined && propagation.outside !== "starts";
}
