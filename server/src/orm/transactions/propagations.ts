/** What each propagation does. An ORM tells where it differs from this. */

export interface Propagation {
  /**
   * What the call does when a transaction is open. `nests` is a savepoint. On a database with one connection, what
   * would need a second `falls-back` to a savepoint, `stays` in the transaction, or `waits` for it to end.
   */
  inside: "joins" | "starts" | "nests" | "suspends" | "throws" | "falls-back" | "stays" | "waits";
  /** And when none is. */
  outside: "starts" | "runs" | "throws";
}

export const propagations = new Map<string, Propagation>([
  ["REQUIRED", { inside: "joins", outside: "starts" }],
  ["REQUIRES_NEW", { inside: "starts", outside: "starts" }],
  ["NESTED", { inside: "nests", outside: "starts" }],
  ["SUPPORTS", { inside: "joins", outside: "runs" }],
  ["MANDATORY", { inside: "joins", outside: "throws" }],
  ["NOT_SUPPORTED", { inside: "suspends", outside: "runs" }],
  ["NEVER", { inside: "throws", outside: "runs" }],
]);

export function neverStarts(name: string | undefined): boolean {
  const propagation = propagations.get(name ?? "");
  return propagation !== undefined && propagation.outside !== "starts";
}
