import { mkdtempSync, realpathSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { onTestFinished } from "vitest";

/** A path with no file yet, alone in a folder that goes when the test ends. */
export function tempDatabasePath() {
  const dir = realpathSync(mkdtempSync(join(tmpdir(), "entity-lens-"))).replaceAll("\\", "/");
  onTestFinished(() => rmSync(dir, { recursive: true, force: true }));
  return `${dir}/app.sqlite`;
}
