/** What running a user's statement takes on any server. */
import { setTimeout as sleep } from "node:timers/promises";
import type { Cell } from "../../model/cells";
import { cancelled } from "../sql-session";

const RETRY_MS = 300;

/**
 * A request to stop may come before the statement, so it is repeated. It may also come after, and would stop the
 * next one, so the last request is waited for.
 */
export async function stoppable<Result>(
  start: () => Promise<Result>,
  signal: AbortSignal,
  requestStop: () => Promise<unknown>,
): Promise<Result> {
  if (signal.aborted) throw cancelled();
  let running = true;
  let request: Promise<unknown> | undefined;
  const stop = async (): Promise<void> => {
    while (running) {
      await (request = requestStop().catch(() => undefined));
      await sleep(RETRY_MS, undefined, { ref: false });
    }
  };
  signal.addEventListener("abort", stop);
  try {
    return await start();
  } finally {
    running = false;
    signal.removeEventListener("abort", stop);
    await request;
  }
}

export function boundValue(cell: Cell): string | Buffer | null {
  if (cell === null || typeof cell === "string") return cell;
  return "hex" in cell ? Buffer.from(cell.hex, "hex") : cell.number;
}
