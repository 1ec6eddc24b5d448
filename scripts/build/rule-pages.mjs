import { readFileSync } from "node:fs";
import { join } from "node:path";
import { emit, root } from "./output.mjs";

/** Cuts docs/rules.md into a file for each rule, which is what a finding's code opens. */
export function emitRulePages() {
  const sections = readFileSync(join(root, "docs/rules.md"), "utf8").matchAll(/^### (\S+)\s([^]*?)(?=^### |^<!-- )/gm);
  for (const [, id, body] of sections) {
    // The other pages of the docs are not shipped.
    const text = body.trim().replace(/\[([^\]]+)\]\((?:#|[\w-]+\.md)[^)]*\)/g, "$1");
    const silencing =
      `To silence one finding, write \`// entity-lens-disable-next-line ${id}\` above it. ` +
      `To turn the rule off, put \`"rules": { "${id}": "off" }\` in \`entity-lens.json\`.`;
    emit(`rules/${id}.entity-lens.md`, `# ${id}\n\n${text}\n\n${silencing}\n`);
  }
}
