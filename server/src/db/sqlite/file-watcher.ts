import { realpath, stat } from "node:fs/promises";

const POLL_MS = 250;

/** A commit becomes visible a little after its last write, and two writes can share one timestamp. */
const POLLS_AFTER_WRITE = 8;

/**
 * Calls `inspect` while the database file or its log is being written, one call at a time. If that resolves to false,
 * it is called again. This polls, because the file's folder may not exist yet or may be on a mount without events.
 */
export function watchFile(file: string, inspect: () => Promise<boolean>): { recheck(): void; stop(): void } {
  let stopped = false;
  let lastStamp: string | undefined;
  let pollsLeft = 0;
  let timer = setTimeout(poll, POLL_MS).unref();

  async function poll(): Promise<void> {
    const stamp = await stampOf(file);
    if (stamp !== lastStamp) pollsLeft = POLLS_AFTER_WRITE;
    lastStamp = stamp;
    if (!stopped && pollsLeft > 0 && (await inspect())) pollsLeft--;
    if (!stopped) timer = setTimeout(poll, POLL_MS).unref();
  }

  return {
    recheck() {
      lastStamp = undefined;
    },
    stop() {
      stopped = true;
      clearTimeout(timer);
    },
  };
}

/** Blind to what a read does: that makes an empty `-wal` file, changes its ctime, and writes the `-shm` file. */
async function stampOf(file: string): Promise<string> {
  const target = await realpath(file).catch(() => file);
  const [main, log] = await Promise.all([target, `${target}-wal`].map((name) => stat(name).catch(() => undefined)));
  const logStamp = log?.size ? [log.size, log.mtimeMs] : [];
  return [main?.ino, main?.size, main?.mtimeMs, main?.ctimeMs, ...logStamp].join();
}
