import { join } from "node:path";
import { uriOf } from "./uris";

/** The build writes each rule's page beside the server, so that it opens offline and matches the installed version. */
export function rulePageUri(rule: string): string {
  return uriOf(join(__dirname, "rules", `${rule}.entity-lens.md`));
}
