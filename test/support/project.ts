import { mkdirSync, mkdtempSync, realpathSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { onTestFinished } from "vitest";
import { createWorkspace } from "../../server/src/workspace/workspace";

const defaults = {
  "package.json": JSON.stringify({ name: "fixture", dependencies: { typeorm: "1.1.4" } }),
  "tsconfig.json": JSON.stringify({
    compilerOptions: { strict: true, target: "ES2021", experimentalDecorators: true, emitDecoratorMetadata: true },
  }),
};

export function writeFiles(dir, files) {
  for (const [name, content] of Object.entries(files)) {
    if (content === undefined) continue;
    mkdirSync(dirname(join(dir, name)), { recursive: true });
    writeFileSync(join(dir, name), content);
  }
}

/** A strict TypeORM project in a folder that goes when the test ends. `undefined` leaves a default file out. */
export function tempProject(files = {}) {
  const dir = realpathSync(mkdtempSync(join(tmpdir(), "entity-lens-"))).replaceAll("\\", "/");
  onTestFinished(() => rmSync(dir, { recursive: true, force: true }));
  writeFiles(dir, { ...defaults, ...files });
  return dir;
}

export async function openWorkspace(dir, options = {}) {
  const workspace = createWorkspace({ folders: [dir], trusted: true, ...options });
  onTestFinished(() => workspace.close());
  await workspace.connect();
  return workspace;
}

/** Every finding, with the text that it marks. */
export function findingsOf(workspace) {
  return [...workspace.check().findings.values()].flat().map((finding) => ({
    ...finding,
    text: workspace.textOf(finding.at.file).slice(finding.at.start, finding.at.end),
  }));
}

/** For sketches that are about the database, and do not trouble to get their properties' types right. */
export function findingsOfSketch(workspace) {
  const aboutTypes = /^((relation|column)-nullability-mismatch|column-type-mismatch|numeric-read-as-string)$/;
  return findingsOf(workspace).filter(({ rule }) => !aboutTypes.test(rule));
}
