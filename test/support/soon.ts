import { expect } from "vitest";

/** An `expect` for what another process brings about. The limit is only there to end a test that fails. */
export const soon = (read: () => unknown) => expect.poll(read, { timeout: 50_000 });
