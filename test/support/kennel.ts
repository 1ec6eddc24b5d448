import { kennel, schema } from "../editor/harness/kennel.mjs";
import { tempProject } from "./project";
import { runSql } from "./sqlite";

export { kennel };

export const DOG = "src/entities/dog.ts";

/** With a table's name misspelt. */
export const dogz = kennel[DOG].replace("DOGS", "DOGZ");

/** The editor tests' project beside its database, with other `files` and after more `sql`. */
export function kennelProject(files = {}, sql = "") {
  const dir = tempProject({ ...kennel, ...files });
  runSql(`${dir}/kennel.sqlite`, schema + sql);
  return dir;
}
