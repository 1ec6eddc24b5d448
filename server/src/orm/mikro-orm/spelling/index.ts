// UNFINISHED: to be replaced.
/* eslint-disable @typescript-eslint/no-unused-vars */
import type { Spelling } from "../../spelling";
import type { SchemaContext } from "../schema/context";
export function createSpelling(context: () => SchemaContext): Spelling {
  return new Proxy({}, { get: (_, name) => () => (name === "columnTypeChoices" ? [] : undefined) }) as Spelling;
}
