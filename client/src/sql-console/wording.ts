/** The results page imports this file too. */
import type { OpenTransaction } from "../../../server/src/protocol";

export function levelName(isolation: string): string {
  return isolation.charAt(0) + isolation.slice(1).toLowerCase();
}

export function transactionText({ writes }: OpenTransaction): string {
  return writes === 0 ? "Transaction open" : `${writes} uncommitted ${writes === 1 ? "write" : "writes"}`;
}
